/* What bitmap fonts need: a choice of strike, and outlines for their glyphs. */
#pragma once

#include "text/face.h"

/* The whole factor that takes a strike nearest to a size. Both are in pixels to the em. */
int strike_factor(double strike, double size);

/* How badly a strike serves a size. The nearest result is best, then the smaller result, and then
 * the smaller factor. */
double strike_misfit(double strike, double size);

/* Selects the face's best strike for a size, and returns its factor. */
int strike_select(struct face *face, double size);

/* Replaces the bitmap in the face's glyph slot with an outline that has a rectangle for each run of
 * pixels. So it can be rotated, enlarged and sent as a path like any other glyph. */
bool bitmap_to_outline(struct face *face, int factor);
