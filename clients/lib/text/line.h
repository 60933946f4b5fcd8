/* The height of a line, and the distance between two. Lengths are in pixels before the transform.
 */
#pragma once

#include "text/shaping.h"

struct line {
    size_t first_glyph, glyph_count;
    double ascent, descent;
    double baseline; /* below the first line's */

    /* The greatest among its formats' own faces, leaving out the fallback faces. */
    double size, own_ascent, own_descent, gap;
    bool whole_pitch; /* its distance from the line above is rounded */
};

/* A line with nothing but a format's own face. */
struct line line_of_format(const struct text_format *format);

/* The line of the glyphs from `first` on, of which there is at least one. */
struct line line_of_glyphs(const struct styled_text *text, const struct placed_glyphs *glyphs,
                           size_t first);

/* The distance between two baselines. */
double line_pitch(const struct line *above, const struct line *below);
