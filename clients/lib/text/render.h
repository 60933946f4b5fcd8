/* Turning placed glyphs into commands. */
#pragma once

#include "text/glyphs.h"
#include "text/span_list.h"

/* Starts as zeros. */
struct renderer {
    struct glyphs glyphs;
    struct wire_stamp *stamps; /* masks that wait to go in one command */
    size_t stamp_count, stamp_capacity;
};

/* Draws with the first baseline starting at `origin`, under the screen's transform. The paints are
 * those of `spans`, or the screen's if that is NULL. */
void renderer_draw(struct renderer *renderer, rd_screen *screen, const struct layout *layout,
                   const struct span_list *spans, struct wire_vector origin);

/* The factor by which a transform enlarges text: the greater, if it stretches. */
double transform_scale(const struct wire_transform *transform);

/* The bounds of a transformed box, in a layer's whole pixels. */
struct wire_clip transform_bounds(const struct wire_transform *transform,
                                  const struct extents *box);

/* Whether glyphs of that many pixels to the em can be fitted to the pixel grid under a transform.
 */
bool transform_allows_hinting(const struct wire_transform *transform, double pixels);

void renderer_finish(struct renderer *renderer);
