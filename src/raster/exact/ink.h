/* How the exact shapes put their pixels down: one at a time, or as runs gathered for a kernel. */
#pragma once

#include "raster/color.h"
#include "raster/span/span.h"

static inline struct point point_add(struct point a, struct point b)
{
    return (struct point){a.x + b.x, a.y + b.y};
}

static inline uint32_t *ink_pixel(const struct pen *pen, int32_t x, int32_t y)
{
    return pen->pixels + y * pen->stride + x;
}

/* The pixel is inside the clip. */
static inline void ink_dot(const struct pen *pen, int32_t x, int32_t y)
{
    uint32_t *pixel = ink_pixel(pen, x, y);
    if (pen->paint.shader)
        span_paint(pen, y, x, x + 1);
    else
        *pixel = pen->paint.replace ? pen->paint.color : color_over(pen->paint.color, *pixel);
}

/* The part of the clip that the points' bounding box takes. */
static inline struct box ink_visible(const struct pen *pen, const struct point *points,
                                     uint32_t count, struct point shift)
{
    if (count == 0)
        return (struct box){0};
    struct box box = box_at(points[0].x, points[0].y, 1, 1);
    for (uint32_t i = 1; i < count; i++) {
        box = (struct box){min32(box.x0, points[i].x), min32(box.y0, points[i].y),
                           max32(box.x1, points[i].x + 1), max32(box.y1, points[i].y + 1)};
    }
    return box_intersect(box_shift(box, shift.x, shift.y), pen->clip);
}

enum {
    INK_RUNS = 128
};

struct ink {
    const struct pen *pen;
    size_t count;
    struct span_run runs[INK_RUNS];
};

static inline void ink_start(struct ink *ink, const struct pen *pen)
{
    ink->pen = pen;
    ink->count = 0;
}

static inline void ink_flush(struct ink *ink)
{
    const struct paint *paint = &ink->pen->paint;
    const struct span_kernels *kernels = span_kernels_for(ink->pen->simd);
    (paint_is_store(paint) ? kernels->fill_runs : kernels->blend_runs)(ink->runs, ink->count,
                                                                       paint->color);
    ink->count = 0;
}

/* Columns x0 to x1 - 1 of row y, inside the clip. There may be none. */
static inline void ink_run(struct ink *ink, int32_t y, int32_t x0, int32_t x1)
{
    if (ink->pen->paint.shader) {
        span_paint(ink->pen, y, x0, x1);
        return;
    }
    ink->runs[ink->count] = (struct span_run){ink_pixel(ink->pen, x0, y), x1 - x0};
    ink->count += x1 > x0;
    if (ink->count == INK_RUNS)
        ink_flush(ink);
}

/* The same where only the row is known to be inside the clip. */
static inline void ink_clipped_run(struct ink *ink, int32_t y, int32_t x0, int32_t x1)
{
    x0 = max32(x0, ink->pen->clip.x0);
    x1 = min32(x1, ink->pen->clip.x1);
    if (x0 < x1)
        ink_run(ink, y, x0, x1);
}
