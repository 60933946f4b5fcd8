/* Points and rectangles in whole pixels. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct point {
    int32_t x, y;
};

/* Columns x0 to x1 - 1 and rows y0 to y1 - 1. */
struct box {
    int32_t x0, y0, x1, y1;
};

static inline int32_t min32(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t max32(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static inline struct box box_at(int32_t x, int32_t y, int32_t width, int32_t height)
{
    return (struct box){x, y, x + width, y + height};
}

static inline bool box_is_empty(struct box box)
{
    return box.x0 >= box.x1 || box.y0 >= box.y1;
}

static inline int64_t box_area(struct box box)
{
    return box_is_empty(box) ? 0 : ((int64_t)box.x1 - box.x0) * ((int64_t)box.y1 - box.y0);
}

static inline struct box box_intersect(struct box a, struct box b)
{
    return (struct box){max32(a.x0, b.x0), max32(a.y0, b.y0), min32(a.x1, b.x1), min32(a.y1, b.y1)};
}

/* The smallest box around both. An empty box adds nothing. */
static inline struct box box_union(struct box a, struct box b)
{
    if (box_is_empty(a))
        return b;
    if (box_is_empty(b))
        return a;
    return (struct box){min32(a.x0, b.x0), min32(a.y0, b.y0), max32(a.x1, b.x1), max32(a.y1, b.y1)};
}

static inline bool box_covers(struct box outer, struct box inner)
{
    return outer.x0 <= inner.x0 && outer.y0 <= inner.y0 && outer.x1 >= inner.x1 &&
           outer.y1 >= inner.y1;
}

static inline bool box_holds(struct box box, int32_t x, int32_t y)
{
    return x >= box.x0 && x < box.x1 && y >= box.y0 && y < box.y1;
}

static inline struct box box_shift(struct box box, int32_t dx, int32_t dy)
{
    return (struct box){box.x0 + dx, box.y0 + dy, box.x1 + dx, box.y1 + dy};
}
