/* How the exact shapes put their pixels down: one at a time, or as runs gathered for a kernel. */
#pragma once

#include "raster/color.h"
#include "raster/span/span.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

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

static inline struct box points_bounds(const struct point *points, uint32_t count,
                                       struct point shift)
{
    if (count == 0)
        return (struct box){0};
    struct box box = box_at(points[0].x, points[0].y, 1, 1);
    for (uint32_t i = 1; i < count; i++) {
        box = (struct box){min32(box.x0, points[i].x), min32(box.y0, points[i].y),
                           max32(box.x1, points[i].x + 1), max32(box.y1, points[i].y + 1)};
    }
    return box_shift(box, shift.x, shift.y);
}

enum {
    INK_RUNS = 128
};

/* The runs are in an array of the caller's, so that the rest can stay in registers. */
struct ink {
    const struct pen *pen;
    uint32_t *pixels;
    ptrdiff_t stride;
    bool shaded;
    struct span_run *runs, *next;
};

static inline struct ink ink_start(const struct pen *pen, struct span_run runs[INK_RUNS])
{
    return (struct ink){pen, pen->pixels, pen->stride, pen->paint.shader != NULL, runs, runs};
}

static inline void ink_flush(struct ink *ink)
{
    span_paint_runs(ink->pen, ink->runs, ink->next - ink->runs);
    ink->next = ink->runs;
}

/* Columns x0 to x1 - 1 of row y, inside the clip. There may be none. */
ALWAYS_INLINE void ink_run(struct ink *ink, int32_t y, int32_t x0, int32_t x1)
{
    if (ink->shaded) {
        span_paint(ink->pen, y, x0, x1);
        return;
    }
    *ink->next = (struct span_run){ink->pixels + (y * ink->stride + x0), x1 - x0};
    ink->next += x1 > x0;
    if (ink->next == ink->runs + INK_RUNS)
        ink_flush(ink);
}

/* The same where only the row is known to be inside the clip. */
ALWAYS_INLINE void ink_clipped_run(struct ink *ink, int32_t y, int32_t x0, int32_t x1)
{
    ink_run(ink, y, max32(x0, ink->pen->clip.x0), min32(x1, ink->pen->clip.x1));
}
