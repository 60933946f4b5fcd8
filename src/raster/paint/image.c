#include "raster/paint/image.h"

#include <math.h>

#include "raster/paint/image_map.h"

static int32_t bound(double value)
{
    return (int32_t)image_clamp(value, -(1 << 29), 1 << 29);
}

struct box image_bounds(const struct image_placement *placement)
{
    struct image_map map;
    if (!image_map_init(&map, placement))
        return (struct box){0};
    struct box target = placement->target;
    struct vec low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++) {
        struct vec corner = {i & 1 ? target.x1 : target.x0, i & 2 ? target.y1 : target.y0};
        corner = matrix_apply(&placement->matrix, corner);
        low = (struct vec){fmin(low.x, corner.x), fmin(low.y, corner.y)};
        high = (struct vec){fmax(high.x, corner.x), fmax(high.y, corner.y)};
    }
    return (struct box){bound(floor(low.x)), bound(floor(low.y)), bound(ceil(high.x)),
                        bound(ceil(high.y))};
}

static bool axis_is_unscaled(const struct axis *axis, double step)
{
    return step == 1 && axis->origin - floor(axis->origin) == 0.5;
}

static bool map_is_unscaled(const struct image_map *map)
{
    return image_map_is_upright(map) && axis_is_unscaled(&map->u, map->u.per_x) &&
           axis_is_unscaled(&map->v, map->v.per_y);
}

/* The most pixels of one row that can touch the source. */
static double axis_columns(const struct axis *axis)
{
    return (axis->size + 2 * axis->reach) / fabs(axis->per_x) + 3;
}

uint64_t image_cost(const struct image_placement *placement, struct box visible)
{
    struct image_map map;
    if (box_is_empty(visible) || !image_map_init(&map, placement))
        return 0;
    double width = visible.x1 - visible.x0, height = visible.y1 - visible.y0;
    double across = fmin(map.u.window, map.u.size), down = fmin(map.v.window, map.v.size) + 1;
    bool bilinear = image_map_is_bilinear(&map);
    double row = 2 * width;
    if (!image_map_is_upright(&map)) {
        double taps = (across / map.u.step + 1) * (down / map.v.step + 1);
        width = fmin(width, fmin(axis_columns(&map.u), axis_columns(&map.v)));
        row = width * (placement->smooth && !bilinear ? 8 + 3 * taps : 6);
    } else if (placement->smooth && !bilinear) {
        row += fmin(across * width, map.u.size) * (down + 1);
    }
    return (uint64_t)((row + 50) * height);
}

/* Draws a picture that is not scaled, so that each pixel takes one texel. */
static void image_copy(const struct image_job *job)
{
    const struct pen *pen = job->pen;
    const struct axis *u = &job->map.u, *v = &job->map.v;
    int32_t left = bound(0.5 - u->origin), top = bound(0.5 - v->origin);
    struct box box = box_intersect(job->box, box_at(left, top, u->size, v->size));
    if (box_is_empty(box))
        return;
    int32_t count = box.x1 - box.x0;
    bool opaque = image_format_is_opaque(job->format);
    uint32_t *colors = pen->workspace->scratch;
    for (int32_t y = box.y0; y < box.y1; y++) {
        const uint8_t *from =
            job->pixels + (y - top) * job->stride + (box.x0 - left) * texel_size(job->format);
        if (job->format == IMAGE_ARGB) {
            image_emit(job, box.x0, y, count, (const uint32_t *)from, false);
        } else if (opaque && job->opacity == 255 && !pen->paint.replace) {
            job->texels->convert[job->format](pen->pixels + y * pen->stride + box.x0, count, from);
        } else {
            job->texels->convert[job->format](colors, count, from);
            image_emit(job, box.x0, y, count, colors, opaque);
        }
    }
}

void image_draw(const struct pen *pen, const struct image *image,
                const struct image_placement *placement)
{
    struct image_job job = {
        .pen = pen,
        .spans = span_kernels_for(pen->simd),
        .texels = texels_for(pen->simd),
        .sampler = sampler_for(pen->simd),
        .pixels = image->pixels + placement->source.y0 * image->stride +
                  placement->source.x0 * texel_size(image->format),
        .stride = image->stride,
        .format = image->format,
        .box = box_intersect(image_bounds(placement), pen->clip),
        .opacity = placement->opacity,
        .smooth = placement->smooth,
    };
    if (box_is_empty(job.box) || !image_map_init(&job.map, placement))
        return;
    if (map_is_unscaled(&job.map))
        image_copy(&job);
    else if (image_map_is_upright(&job.map))
        image_scale(&job);
    else
        image_rotate(&job);
}
