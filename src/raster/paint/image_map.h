/* Where each pixel finds its colour in a picture, shared by the ways of drawing one.
 *
 * One filter serves every smooth scale: the average over a window around the pixel's centre. A
 * window as large as the pixel is an area average, and a window one texel wide, the least that it
 * gets, is bilinear interpolation. Windows are cut to the source, so edges do not fade. */
#pragma once

#include "raster/paint/sampler.h"
#include "raster/paint/texels.h"
#include "raster/span/span.h"

/* One axis of the source, counted in texels from its first. The centre of pixel (x, y) lies at
 * per_x * x + per_y * y + origin. */
struct axis {
    double per_x, per_y, origin;
    int32_t size;
    double window; /* its width: 1 or more */
    double reach;  /* from a pixel's centre to its farthest corner */
    int32_t step;  /* a rotated window reads every step-th texel */
};

struct image_map {
    struct axis u, v; /* across and down */
};

struct image_job {
    const struct pen *pen;
    const struct span_kernels *spans;
    const struct texel_kernels *texels;
    const struct sampler_kernels *sampler;
    const uint8_t *pixels; /* the source's first texel */
    size_t stride;
    enum image_format format;
    struct image_map map;
    struct box box; /* the bounds, cut to the clip; not empty */
    uint8_t opacity;
    bool smooth;
};

/* False if the picture has no area. */
bool image_map_init(struct image_map *map, const struct image_placement *placement);

static inline bool image_map_is_upright(const struct image_map *map)
{
    return map->u.per_y == 0 && map->v.per_x == 0;
}

/* Whether a smooth picture is large enough to be interpolated, and not averaged. */
static inline bool image_map_is_bilinear(const struct image_map *map)
{
    return map->u.window == 1 && map->v.window == 1;
}

/* NaN gives `low`, so the result is always safe to convert. */
static inline double image_clamp(double value, double low, double high)
{
    value = value > low ? value : low;
    return value < high ? value : high;
}

/* Added to a position, so that a pixel centre that lies on a texel's edge falls in that texel
 * despite rounding errors. */
#define AXIS_NUDGE 0x1p-20

static inline bool axis_holds(const struct axis *axis, double at)
{
    return at + AXIS_NUDGE >= 0 && at + AXIS_NUDGE < axis->size;
}

static inline uint32_t axis_nearest(const struct axis *axis, double at)
{
    return (int32_t)image_clamp(at + AXIS_NUDGE, 0, axis->size - 1);
}

/* The start of a window that is one texel wide. */
static inline uint32_t axis_position(const struct axis *axis, double at)
{
    return (int32_t)image_clamp(at * 256 - 127.5, 0, (axis->size - 1) * 256);
}

static inline struct window axis_window(const struct axis *axis, double at)
{
    int32_t end = axis->size * 256;
    int32_t from = (int32_t)image_clamp((at - axis->window / 2) * 256 + 0.5, 0, end - 1);
    int32_t to = (int32_t)image_clamp((at + axis->window / 2) * 256 + 0.5, from + 1, end);
    return (struct window){from, to, texels_scale(to - from)};
}

/* The part of the pixel centred there that lies between the axis's two edges, from 0 to 1. */
double axis_coverage(const struct axis *axis, double at);

/* Whether image_fade leaves a colour as it is. Rounding errors keep many an edge just below 1. */
static inline bool image_is_covered(double coverage)
{
    return coverage * 255 + 0.5 >= 255;
}

static inline uint32_t image_fade(uint32_t color, double coverage)
{
    return color_scale(color, (int32_t)image_clamp(coverage * 255 + 0.5, 0, 255));
}

/* Paints premultiplied colours from (x, y) rightwards, at the job's opacity. `opaque` promises that
 * their alpha is 255. */
void image_emit(const struct image_job *job, int32_t x, int32_t y, int32_t count,
                const uint32_t *colors, bool opaque);

/* image_scale draws a picture whose axes are parallel to the layer's. image_rotate draws any
 * other. */
void image_scale(const struct image_job *job);
void image_rotate(const struct image_job *job);
