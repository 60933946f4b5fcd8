/* Lines and cubic curves in real coordinates. Only the smooth rasteriser draws them. */
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/shapes/data.h"
#include "raster/smooth/outline.h"

static struct box path_bounds(const struct shape *shape, const struct style *style)
{
    return bounds_from_hull(shape, style, shape->path->points, shape->path->point_count);
}

static double distance_between(struct vec a, struct vec b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y);
}

static void path_tally(struct tally *tally, const struct shape *shape)
{
    const struct path *path = shape->path;
    double scale = tally->scale;
    const struct vec *next = path->points;
    struct vec at = {0, 0}, start = at;
    for (uint32_t i = 0; i < path->verb_count; i++) {
        if (path->verbs[i] == PATH_CUBIC) {
            double length = distance_between(at, next[0]) + distance_between(next[0], next[1]) +
                            distance_between(next[1], next[2]);
            tally_curves(tally, 1, length * scale);
            at = next[2];
            next += 3;
            continue;
        }
        struct vec to = path->verbs[i] == PATH_LINE ? *next++ : start;
        tally_lines(tally, 1, distance_between(at, to) * scale);
        at = path->verbs[i] == PATH_MOVE ? start = *next++ : to;
    }
    tally_lines(tally, 1, distance_between(at, start) * scale);
}

static void path_trace(struct tracer *tracer, const struct shape *shape)
{
    const struct path *path = shape->path;
    /* docs/smooth.md promises a closer fit for circles and the like than for paths. */
    tracer->tolerance = TRACE_TOLERANCE;
    if (!shape->fill)
        trace_use_stroke(tracer, stroke_of(tracer->style), 0);
    const struct vec *next = path->points;
    for (uint32_t i = 0; i < path->verb_count && !trace_has_stopped(tracer); i++) {
        switch (path->verbs[i]) {
        case PATH_MOVE:
            trace_move(tracer, *next++);
            break;
        case PATH_LINE:
            trace_line(tracer, *next++);
            break;
        case PATH_CUBIC:
            trace_cubic(tracer, next);
            next += 3;
            break;
        default:
            trace_close(tracer);
            break;
        }
    }
}

static bool path_copy_data(struct shape *shape, struct arena *arena, struct fault *fault)
{
    struct path copy = *shape->path;
    copy.verbs = copy_to_arena(arena, copy.verbs, copy.verb_count, fault);
    copy.points = copy_to_arena(arena, copy.points, copy.point_count * sizeof *copy.points, fault);
    if (!copy.verbs || !copy.points)
        return false;
    shape->path = copy_to_arena(arena, &copy, sizeof copy, fault);
    return shape->path != NULL;
}

static uint32_t path_count_points(const struct shape *shape)
{
    return shape->path->point_count;
}

const struct shape_type path_type = {
    SHAPE_REQUIRED(path_bounds, path_tally, path_trace),
    .uses_fill_rule = true,
    .has_curves = true,
    .copy_data = path_copy_data,
    .count_points = path_count_points,
};
