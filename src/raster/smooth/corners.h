/* Buttons and cards are rounded boxes that share a few small radii. The coverage of their corners
 * is kept in the workspace, and the rest of such a box is plain rectangles. */
#pragma once

#include "raster/pen.h"
#include "raster/smooth/cells.h"

/* Draws a rounded box, less a second one if `count` is 2, with the pixels that cells would give.
 * Returns false, with nothing drawn, unless its corners are small, its sides lie between pixels,
 * and enough of it is in view. */
bool corners_draw(const struct pen *pen, const struct round_box *rounds, int count);
