/* A two-dimensional array of 32-bit words: a layer's pixels, or the ids of their tags. */
#pragma once

#include "base/box.h"

#include <stddef.h>

/* Word (x, y) is words[y * stride + x]. The memory may cover only a box away from (0, 0). */
struct plane {
    uint32_t *words;
    ptrdiff_t stride;
};

static inline uint32_t *plane_at(struct plane plane, int32_t x, int32_t y)
{
    return plane.words + (y * plane.stride + x);
}

/* The plane in which `memory` is the top left word of the box. */
static inline struct plane plane_over(uint32_t *memory, ptrdiff_t stride, struct box box)
{
    return (struct plane){memory - (box.y0 * stride + box.x0), stride};
}

/* A row takes an odd number of cache lines, so that the words of a column do not crowd into a few
 * cache sets. The saved format depends on it. */
static inline int32_t plane_stride(int32_t width)
{
    return ((width + 15) / 16 | 1) * 16;
}

/* An empty box is allowed in all of these. */
void plane_fill(struct plane plane, struct box box, uint32_t word);
void plane_copy(struct plane to, struct plane from, struct box box);

/* Moves the words from `box` minus `by` into `box`. The two places may overlap. */
void plane_scroll(struct plane plane, struct box box, struct point by);
