/* Turning placed glyphs into commands. */
#pragma once

#include "text/glyphs.h"
#include "text/paragraph.h"

/* Starts as zeros. */
struct renderer {
    struct glyphs glyphs;
    struct wire_stamp *stamps; /* masks that wait to go in one command */
    size_t stamp_count, stamp_capacity;
};

/* Draws with the first baseline starting at `origin`, in the screen's font size and transform.
 * Glyphs that are marked as clipped are cut to `box`, which is in the same coordinates. */
void renderer_draw(struct renderer *renderer, rd_screen *screen, const struct placed_glyphs *placed,
                   struct wire_vector origin, const struct extents *box);

/* The factor by which a transform enlarges text: the greater, if it stretches. */
double transform_scale(const struct wire_transform *transform);

/* Whether glyphs of that many pixels to the em can be fitted to the pixel grid under a transform.
 */
bool transform_allows_hinting(const struct wire_transform *transform, double pixels);

void renderer_finish(struct renderer *renderer);
