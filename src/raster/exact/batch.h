/* How the exact shapes paint: one pixel at a time, or in horizontal runs that are batched for one
 * call of a span kernel. */
#pragma once

#include "raster/color.h"
#include "raster/span/span.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

static inline struct point point_add(struct point a, struct point b)
{
    return (struct point){a.x + b.x, a.y + b.y};
}

static inline uint32_t *pixel_address(const struct pen *pen, int32_t x, int32_t y)
{
    return pen->pixels + y * pen->stride + x;
}

/* The pixel must be inside the clip. */
static inline void paint_pixel(const struct pen *pen, int32_t x, int32_t y)
{
    uint32_t *pixel = pixel_address(pen, x, y);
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
    BATCH_RUNS = 128,
    GATHER_WASTE = 16, /* the unpainted pixels that gather_marks may take in with one more box */
};

/* Joins neighbouring boxes, so that many of them cost one mark. Returns the box that is still to be
 * marked, which the next call takes as `pending`. Both boxes lie inside the clip. */
static inline struct box gather_marks(const struct pen *pen, struct box pending, struct box box)
{
    struct box joined = box_union(pending, box);
    if (box_area(joined) <= box_area(pending) + box_area(box) + GATHER_WASTE)
        return joined;
    pen_mark(pen, pending);
    return box;
}

/* The caller provides the array of runs, so that the compiler can keep this struct in registers. */
struct batch {
    const struct pen *pen;
    uint32_t *pixels;
    ptrdiff_t stride;
    bool unbatched; /* each run is painted as it comes, for a shader or to be marked */
    struct span_run *runs, *next;
    struct box to_mark;
};

static inline struct batch batch_start(const struct pen *pen, struct span_run runs[BATCH_RUNS])
{
    bool unbatched = pen->paint.shader || pen->damage;
    return (struct batch){pen, pen->pixels, pen->stride, unbatched, runs, .next = runs};
}

static inline void batch_flush(struct batch *batch)
{
    span_paint_runs(batch->pen, batch->runs, batch->next - batch->runs);
    batch->next = batch->runs;
}

static inline void batch_finish(struct batch *batch)
{
    batch_flush(batch);
    pen_mark(batch->pen, batch->to_mark);
}

/* Adds columns x0 to x1 - 1 of row y, which must be inside the clip. The run may be empty. */
ALWAYS_INLINE void batch_add(struct batch *batch, int32_t y, int32_t x0, int32_t x1)
{
    if (__builtin_expect(batch->unbatched, false)) {
        span_paint(batch->pen, y, x0, x1);
        if (batch->pen->damage)
            batch->to_mark =
                gather_marks(batch->pen, batch->to_mark, (struct box){x0, y, x1, y + 1});
        return;
    }
    *batch->next = (struct span_run){batch->pixels + (y * batch->stride + x0), x1 - x0};
    batch->next += x1 > x0;
    if (batch->next == batch->runs + BATCH_RUNS)
        batch_flush(batch);
}

/* Like batch_add, but clips the columns. The row must still be inside the clip. */
ALWAYS_INLINE void batch_add_clipped(struct batch *batch, int32_t y, int32_t x0, int32_t x1)
{
    batch_add(batch, y, max32(x0, batch->pen->clip.x0), min32(x1, batch->pen->clip.x1));
}
