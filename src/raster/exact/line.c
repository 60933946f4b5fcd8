/* Lines by Bresenham's midpoint rule. After i steps along the major axis the minor coordinate has
 * moved by i * rise / length, rounded to nearest with halves down. Solving that for i finds where a
 * line enters and leaves the clip, however far away its ends are. */
#include "raster/exact/line.h"

#include "raster/exact/batch.h"
#include "raster/exact/exact.h"

#include <stdlib.h>

enum {
    MARKED_WIDTH = 8 /* how far the line moves along its minor axis in one box of line_mark */
};

/* A line seen with its major axis as x, and both coordinates growing from 0. */
struct clipped_line {
    struct point start;
    int32_t length, rise, sign;
    int32_t first, last; /* the steps that are in the box */
    bool steep, reversed;
};

/* The first step at which the minor coordinate has moved that far, from 1 to `rise`. */
static inline int32_t line_step_at(const struct clipped_line *line, int32_t moved)
{
    uint64_t halves = (uint64_t)line->length * (uint32_t)(2 * moved - 1);
    return (int32_t)(halves / (uint32_t)(2 * line->rise)) + 1;
}

ALWAYS_INLINE bool line_clip(struct clipped_line *line, struct point from, struct point to,
                             struct box box)
{
    int32_t dx = to.x - from.x, dy = to.y - from.y;
    bool steep = abs(dy) > abs(dx);
    bool reversed = (steep ? dy : dx) < 0;
    struct point start = reversed ? to : from;
    box = box_shift(box, -start.x, -start.y);
    if (steep)
        box = (struct box){box.y0, box.x0, box.y1, box.x1};
    bool falling = (dx ^ dy) < 0;
    int32_t low = falling ? 1 - box.y1 : box.y0, high = falling ? -box.y0 : box.y1 - 1;

    *line = (struct clipped_line){
        .start = start,
        .length = max32(abs(dx), abs(dy)),
        .rise = min32(abs(dx), abs(dy)),
        .sign = falling ? -1 : 1,
        .steep = steep,
        .reversed = reversed,
    };
    if (low > line->rise || high < 0)
        return false;
    line->first = max32(box.x0, low > 0 ? line_step_at(line, low) : 0);
    line->last =
        min32(box.x1, high < line->rise ? line_step_at(line, high + 1) : line->length + 1) - 1;
    return line->first <= line->last;
}

bool line_enter(struct line_walk *walk, struct point from, struct point to, struct box box)
{
    struct clipped_line line;
    if (!line_clip(&line, from, to, box))
        return false;
    int64_t length = line.length, rise = line.rise;
    int32_t moved = line.first ? (2 * rise * line.first + length - 1) / (2 * length) : 0;
    struct point major = {!line.steep, line.steep};
    struct point minor = {major.y * line.sign, major.x * line.sign};
    *walk = (struct line_walk){
        .at = {line.start.x + major.x * line.first + minor.x * moved,
               line.start.y + major.y * line.first + minor.y * moved},
        .left = line.last - line.first + 1,
        .major = major,
        .minor = minor,
        .length = line.length,
        .rise = line.rise,
        .skipped = line.first,
        .decision = 2 * rise * (line.first + 1) - length * (2 * moved + 1),
        .reversed = line.reversed,
    };
    return true;
}

void line_mark(const struct pen *pen, struct point from, struct point to)
{
    struct clipped_line line;
    if (!line_clip(&line, from, to, pen->clip))
        return;
    /* A piece is short enough for its box to be thin. Positions are rounded down here, and
     * to nearest in drawing, so each box is one pixel wider on its far side. */
    int32_t piece = MARKED_WIDTH * max32(line.length, 1) / max32(line.rise, 1);
    uint64_t slope = ((uint64_t)line.rise << 32) / (uint32_t)max32(line.length, 1);
    for (int32_t step = line.first; step <= line.last; step += piece) {
        int32_t end = min32(step + piece, line.last + 1);
        int32_t near = (int32_t)(slope * step >> 32), far = (int32_t)(slope * (end - 1) >> 32) + 1;
        struct box box = {step, line.sign > 0 ? near : -far, end,
                          (line.sign > 0 ? far : -near) + 1};
        if (line.steep)
            box = (struct box){box.y0, box.x0, box.y1, box.x1};
        pen_mark(pen, box_intersect(box_shift(box, line.start.x, line.start.y), pen->clip));
    }
}

enum {
    /* Up to this length, a slope with 32 fraction bits gives exact pixels. It drifts by less than 1
     * / (2 * length), and the true line never misses a midpoint by less than that. */
    FIXED_POINT_LENGTH = 32767
};

/* Draws the same pixels as Bresenham's walk, but without a branch to mispredict. It is for a paint
 * that needs no blending. */
static bool store_in_fixed_point(const struct pen *pen, struct point from, struct point to)
{
    struct clipped_line line;
    if (!line_clip(&line, from, to, pen->clip))
        return true;
    if (line.length > FIXED_POINT_LENGTH)
        return false;
    ptrdiff_t major = line.steep ? pen->stride : 1;
    ptrdiff_t minor = (line.steep ? 1 : pen->stride) * line.sign;
    uint64_t slope = ((uint64_t)line.rise << 32) / (uint32_t)max32(line.length, 1);
    uint64_t moved = slope * (uint32_t)line.first + INT32_MAX;
    ptrdiff_t along = line.start.y * pen->stride + line.start.x + line.first * major;
    uint32_t *pixels = pen->pixels, color = pen->paint.color;
    for (int32_t left = line.last - line.first; left >= 0; left--) {
        pixels[along + (ptrdiff_t)(moved >> 32) * minor] = color;
        along += major;
        moved += slope;
    }
    return true;
}

void exact_line(const struct pen *pen, struct point from, struct point to)
{
    if (pen->damage)
        line_mark(pen, from, to);
    if (from.y == to.y) {
        struct box row = {min32(from.x, to.x), from.y, max32(from.x, to.x) + 1, from.y + 1};
        span_paint_box(pen, box_intersect(row, pen->clip));
        return;
    }
    if (paint_is_store(&pen->paint) && store_in_fixed_point(pen, from, to))
        return;
    struct line_walk walk;
    if (!line_enter(&walk, from, to, pen->clip))
        return;
    do
        paint_pixel(pen, walk.at.x, walk.at.y);
    while (line_step(&walk));
}
