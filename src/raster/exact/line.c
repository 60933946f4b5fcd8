/* Lines by Bresenham's midpoint rule. After i steps along the major axis the minor coordinate has
 * moved by i * rise / length, rounded to nearest with halves down. Solving that for i finds where a
 * line enters and leaves the clip, however far away its ends are. */
#include "raster/exact/line.h"

#include "raster/exact/batch.h"
#include "raster/exact/exact.h"

#include <stdlib.h>

/* A line seen with its major axis as x, and both coordinates growing from 0. */
struct course {
    struct point start;
    int32_t length, rise, sign;
    int32_t first, last; /* the steps that are in the box */
    bool steep, reversed;
};

/* The first step at which the minor coordinate has moved that far, from 1 to `rise`. */
static inline int32_t course_step_at(const struct course *course, int32_t moved)
{
    uint64_t halves = (uint64_t)course->length * (uint32_t)(2 * moved - 1);
    return (int32_t)(halves / (uint32_t)(2 * course->rise)) + 1;
}

ALWAYS_INLINE bool course_plan(struct course *course, struct point from, struct point to,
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

    *course = (struct course){
        .start = start,
        .length = max32(abs(dx), abs(dy)),
        .rise = min32(abs(dx), abs(dy)),
        .sign = falling ? -1 : 1,
        .steep = steep,
        .reversed = reversed,
    };
    if (low > course->rise || high < 0)
        return false;
    course->first = max32(box.x0, low > 0 ? course_step_at(course, low) : 0);
    course->last =
        min32(box.x1, high < course->rise ? course_step_at(course, high + 1) : course->length + 1) -
        1;
    return course->first <= course->last;
}

bool line_enter(struct line_walk *walk, struct point from, struct point to, struct box box)
{
    struct course course;
    if (!course_plan(&course, from, to, box))
        return false;
    int64_t length = course.length, rise = course.rise;
    int32_t moved = course.first ? (2 * rise * course.first + length - 1) / (2 * length) : 0;
    struct point major = {!course.steep, course.steep};
    struct point minor = {major.y * course.sign, major.x * course.sign};
    *walk = (struct line_walk){
        .at = {course.start.x + major.x * course.first + minor.x * moved,
               course.start.y + major.y * course.first + minor.y * moved},
        .left = course.last - course.first + 1,
        .major = major,
        .minor = minor,
        .length = course.length,
        .rise = course.rise,
        .skipped = course.first,
        .decision = 2 * rise * (course.first + 1) - length * (2 * moved + 1),
        .reversed = course.reversed,
    };
    return true;
}

enum {
    /* Up to this length a slope of 32 fraction bits drifts by less than 1 / (2 * length), the least
     * by which the true line can miss a midpoint. */
    FIXED_POINT_LENGTH = 32767
};

/* The same pixels with no decision to mispredict, for a paint that is only stored. */
static bool store_in_fixed_point(const struct pen *pen, struct point from, struct point to)
{
    struct course course;
    if (!course_plan(&course, from, to, pen->clip))
        return true;
    if (course.length > FIXED_POINT_LENGTH)
        return false;
    ptrdiff_t major = course.steep ? pen->stride : 1;
    ptrdiff_t minor = (course.steep ? 1 : pen->stride) * course.sign;
    uint64_t slope = ((uint64_t)course.rise << 32) / (uint32_t)max32(course.length, 1);
    uint64_t moved = slope * (uint32_t)course.first + INT32_MAX;
    ptrdiff_t along = course.start.y * pen->stride + course.start.x + course.first * major;
    uint32_t *pixels = pen->pixels, color = pen->paint.color;
    for (int32_t left = course.last - course.first; left >= 0; left--) {
        pixels[along + (ptrdiff_t)(moved >> 32) * minor] = color;
        along += major;
        moved += slope;
    }
    return true;
}

void exact_line(const struct pen *pen, struct point from, struct point to)
{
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
        ink_dot(pen, walk.at.x, walk.at.y);
    while (line_step(&walk));
}
