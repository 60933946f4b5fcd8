/* A triangle with a colour at each corner. A triangle in one colour is a polygon. */
#include "raster/exact/exact.h"
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/shapes/data.h"
#include "raster/smooth/outline.h"

static struct box triangle_bounds(const struct shape *shape, const struct style *style)
{
    return bounds_from_pixels(shape, style, box_of_points(shape->shaded->points, 3), REACH_MITERS);
}

static void triangle_tally(struct tally *tally, const struct shape *shape)
{
    tally_points(tally, shape->shaded->points, 3);
}

static void triangle_trace(struct tracer *tracer, const struct shape *shape)
{
    outline_points(tracer, shape->shaded->points, 3, shape->fill ? OUTLINE_FILLED : OUTLINE_CLOSED);
}

static void triangle_draw_exact(const struct pen *pen, const struct shape *shape,
                                const struct style *style)
{
    exact_shaded_triangle(pen, shape->shaded, shape->fill, style->shift);
}

static uint32_t triangle_estimate_edges(const struct shape *shape, const struct style *style,
                                        bool exact, int32_t visible_width)
{
    (void)style, (void)visible_width;
    if (exact)
        return EXACT_SHAPE_EDGES;
    return shape->fill ? SMOOTH_FILL_EDGES : 0;
}

static bool triangle_is_small_polygon(const struct shape *shape, const struct style *style)
{
    (void)style;
    return shape->fill;
}

static uint32_t triangle_find_corners(const struct shape *shape, const struct style *style,
                                      struct vec *corners)
{
    (void)style;
    for (int i = 0; i < 3; i++)
        corners[i] = pixel_centre(shape->shaded->points[i]);
    return 3;
}

const struct shape_type shaded_triangle_type = {
    SHAPE_REQUIRED(triangle_bounds, triangle_tally, triangle_trace),
    .vertex_colors = 3,
    .copy_data = shaded_copy_data,
    .draw_exact = triangle_draw_exact,
    .estimate_edges = triangle_estimate_edges,
    .is_small_polygon = triangle_is_small_polygon,
    .find_corners = triangle_find_corners,
};
