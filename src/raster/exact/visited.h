/* A bitmap of the pixels that have been painted, so that a shape that crosses itself blends each
 * pixel only once. It lives in the workspace's scratch memory, so a large area is drawn in strips:
 *
 *     for (struct visited visited = visited_start(pen, area); visited_next_strip(&visited);)
 *         draw all that lies in visited.strip, where visited_claim allows it
 */
#pragma once

#include "raster/pen.h"

struct visited {
    struct box area, strip;
    uint32_t *bits;
};

struct visited visited_start(const struct pen *pen, struct box area);
bool visited_next_strip(struct visited *visited);

/* Marks a pixel of the strip as painted. Returns false if it was marked already. */
static inline bool visited_claim(struct visited *visited, struct point at)
{
    struct box strip = visited->strip;
    uint32_t index = (at.y - strip.y0) * (strip.x1 - strip.x0) + (at.x - strip.x0);
    uint32_t bit = 1U << index % 32, word = visited->bits[index / 32];
    visited->bits[index / 32] = word | bit;
    return !(word & bit);
}
