/* From a paragraph's characters to the glyphs of a line. */
#pragma once

#include "text/paragraph.h"

/* A glyph's origin, in ems from the start of the first baseline; y grows down. */
struct placed_glyph {
    struct scaled_face *face;
    uint32_t glyph, span;
    double x, y;
};

struct placed_glyphs {
    struct placed_glyph *items;
    size_t count, capacity;
};

/* All of these return false when out of memory. */

/* Sets the letters' advances and clusters, by shaping all of them as one line. `scratch` is left
 * with the glyphs that it had. */
bool paragraph_measure(struct paragraph *paragraph, struct placed_glyphs *scratch);

/* Shapes those characters as a line that starts at (0, 0), and adds the glyphs from left to right.
 * Unless it is 0, `ending` follows them in the paragraph's direction, in the span of the last. */
bool paragraph_shape(struct paragraph *paragraph, size_t start, size_t end, uint32_t ending,
                     struct placed_glyphs *glyphs, double *width);

/* The width in ems of an ending in a span. `scratch` is left with the glyphs that it had. */
bool paragraph_measure_ending(struct paragraph *paragraph, uint32_t ending, uint32_t span,
                              struct placed_glyphs *scratch, double *width);
