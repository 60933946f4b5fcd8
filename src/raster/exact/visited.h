/* One bit a pixel, to let a shape that meets itself touch each pixel once. The bits live in the
 * workspace's scratch, so a large area is taken in strips:
 *
 *     for (struct once once = once_start(pen, area); once_next_strip(&once);)
 *         draw all that lies in once.strip, where once_claim allows it
 */
#pragma once

#include "raster/pen.h"

struct once {
    struct box area, strip;
    uint32_t *bits;
};

struct once once_start(const struct pen *pen, struct box area);
bool once_next_strip(struct once *once);

/* True the first time for each pixel of the strip. */
static inline bool once_claim(struct once *once, struct point at)
{
    struct box strip = once->strip;
    uint32_t index = (at.y - strip.y0) * (strip.x1 - strip.x0) + (at.x - strip.x0);
    uint32_t bit = 1U << index % 32, word = once->bits[index / 32];
    once->bits[index / 32] = word | bit;
    return !(word & bit);
}
