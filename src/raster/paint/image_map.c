#include "raster/paint/image_map.h"

#include <math.h>

/* How many texels one pixel spans along the axis. */
static double axis_extent(const struct axis *axis)
{
    return sqrt(axis->per_x * axis->per_x + axis->per_y * axis->per_y);
}

/* `per_x`, `per_y` and `at_zero` give the coordinate before the matrix, in which the axis's `size`
 * texels run from `from` to `to`. */
static bool axis_init(struct axis *axis, double per_x, double per_y, double at_zero, double from,
                      double to, int32_t size)
{
    double scale = size / (to - from);
    axis->per_x = per_x * scale;
    axis->per_y = per_y * scale;
    axis->origin = (at_zero - from + (per_x + per_y) / 2) * scale;
    axis->size = size;
    axis->reach = (fabs(axis->per_x) + fabs(axis->per_y)) / 2;
    /* Down to 3/4 size, bilinear filtering is as good as the area average and several times as
     * fast. */
    double window = axis_extent(axis);
    axis->window = window > 4.001 / 3 ? window : 1;
    return axis->reach > 0 && isfinite(window + axis->origin);
}

/* Under a strong shear windows are far larger than pixels, and each could span the whole source.
 * They then skip texels, by an odd step so that they see both colours of fine stripes. */
static void map_limit_work(struct axis *u, struct axis *v)
{
    const double most_overlap = 4, most_taps = 16;
    double pixel_area = fabs(u->per_x * v->per_y - u->per_y * v->per_x);
    double square_area = axis_extent(u) * axis_extent(v);
    u->step = v->step = 1;
    if (square_area > most_overlap * pixel_area) {
        u->step = (int32_t)ceil(fmin(u->window, u->size) / most_taps) | 1;
        v->step = (int32_t)ceil(fmin(v->window, v->size) / most_taps) | 1;
    }
}

bool image_map_init(struct image_map *map, const struct image_placement *placement)
{
    struct box source = placement->source, target = placement->target;
    struct matrix m;
    if (box_is_empty(target) || !matrix_invert(&placement->matrix, &m) ||
        !axis_init(&map->u, m.xx, m.xy, m.x0, target.x0, target.x1, source.x1 - source.x0) ||
        !axis_init(&map->v, m.yx, m.yy, m.y0, target.y0, target.y1, source.y1 - source.y0))
        return false;
    map_limit_work(&map->u, &map->v);
    return true;
}

/* The part of a pixel that lies past an edge, when its centre is `distance` past it. A slanted edge
 * first cuts off a growing triangle, then sweeps evenly, then leaves a shrinking triangle. */
static double part_past_edge(const struct axis *axis, double distance)
{
    double depth = axis->reach - fabs(distance), lesser = 0;
    if (depth > 0) {
        double a = fabs(axis->per_x), b = fabs(axis->per_y);
        double steep = a > b ? a : b, shallow = a > b ? b : a;
        lesser = (depth < shallow ? depth * depth / (2 * shallow) : depth - shallow / 2) / steep;
    }
    return distance > 0 ? 1 - lesser : lesser;
}

double axis_coverage(const struct axis *axis, double at)
{
    return image_clamp(part_past_edge(axis, at) - part_past_edge(axis, at - axis->size), 0, 1);
}

void image_emit(const struct image_job *job, int32_t x, int32_t y, int32_t count,
                const uint32_t *colors, bool opaque)
{
    const struct pen *pen = job->pen;
    uint32_t *to = pen->pixels + y * pen->stride + x;
    if (pen->paint.replace) {
        for (int32_t i = 0; i < count; i++)
            if (colors[i] >> 31)
                to[i] = pen->paint.color;
    } else if (opaque && job->opacity == 255) {
        job->spans->copy(to, count, colors);
    } else {
        job->spans->over(to, count, colors, job->opacity);
    }
}
