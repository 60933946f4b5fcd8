/* The shapes that are a list of points: single pixels, a polyline and a polygon. */
#include "raster/exact/exact.h"
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/shapes/data.h"
#include "raster/smooth/outline.h"

enum {
    FEW_POINTS = 16 /* up to here, assuming the worst cost is cheaper than measuring */
};

static struct box list_bounds(const struct shape *shape, const struct style *style)
{
    struct box pixels = box_of_points(shape->list.points, shape->list.count);
    return bounds_from_pixels(shape, style, pixels, REACH_MITERS);
}

static void list_tally(struct tally *tally, const struct shape *shape)
{
    tally_points(tally, shape->list.points, shape->list.count);
}

static bool list_copy_data(struct shape *shape, struct arena *arena, struct fault *fault)
{
    size_t size = shape->list.count * sizeof *shape->list.points;
    shape->list.points = copy_to_arena(arena, shape->list.points, size, fault);
    return shape->list.points != NULL;
}

static uint32_t list_count_points(const struct shape *shape)
{
    return shape->list.count;
}

static uint32_t list_estimate_edges(const struct shape *shape, const struct style *style,
                                    bool exact, int32_t visible_width)
{
    (void)style, (void)visible_width;
    if (shape->list.count > FEW_POINTS)
        return 0;
    return exact || shape_is_filled(shape) ? shape->list.count : 0;
}

static void pixels_tally(struct tally *tally, const struct shape *shape)
{
    tally_lines(tally, 4.0 * shape->list.count, tally->scale);
}

/* Under a transform, each pixel is a square. */
static void pixels_trace(struct tracer *tracer, const struct shape *shape)
{
    const struct point *points = shape->list.points;
    for (uint32_t i = 0; i < shape->list.count && !trace_has_stopped(tracer); i++) {
        struct round_box square = {.box = box_at(points[i].x, points[i].y, 1, 1)};
        outline_round_boxes(tracer, &square, 1);
    }
}

static void pixels_draw_exact(const struct pen *pen, const struct shape *shape,
                              const struct style *style)
{
    exact_pixels(pen, shape->list.points, shape->list.count, style->shift);
}

const struct shape_type pixels_type = {
    SHAPE_REQUIRED(list_bounds, pixels_tally, pixels_trace),
    .filling = FILLED_ALWAYS,
    .copy_data = list_copy_data,
    .count_points = list_count_points,
    .draw_exact = pixels_draw_exact,
    .alignment = ALIGNED_ALWAYS,
    .estimate_edges = list_estimate_edges,
};

static void polyline_trace(struct tracer *tracer, const struct shape *shape)
{
    outline_points(tracer, shape->list.points, shape->list.count, OUTLINE_OPEN);
}

static void polyline_draw_exact(const struct pen *pen, const struct shape *shape,
                                const struct style *style)
{
    exact_polyline(pen, shape->list.points, shape->list.count, false, style->shift);
}

const struct shape_type polyline_type = {
    SHAPE_REQUIRED(list_bounds, list_tally, polyline_trace),
    .filling = FILLED_NEVER,
    .copy_data = list_copy_data,
    .count_points = list_count_points,
    .draw_exact = polyline_draw_exact,
    .estimate_edges = list_estimate_edges,
};

static void polygon_trace(struct tracer *tracer, const struct shape *shape)
{
    outline_points(tracer, shape->list.points, shape->list.count,
                   shape->fill ? OUTLINE_FILLED : OUTLINE_CLOSED);
}

static void polygon_draw_exact(const struct pen *pen, const struct shape *shape,
                               const struct style *style)
{
    if (shape->fill)
        exact_fill_polygon(pen, shape->list.points, shape->list.count, style->fill_rule,
                           style->shift);
    else
        exact_polyline(pen, shape->list.points, shape->list.count, true, style->shift);
}

static bool polygon_is_small_polygon(const struct shape *shape, const struct style *style)
{
    (void)style;
    return shape->fill && shape->list.count > 0 && shape->list.count <= EDGES_CORNERS;
}

static uint32_t polygon_find_corners(const struct shape *shape, const struct style *style,
                                     struct vec *corners)
{
    (void)style;
    for (uint32_t i = 0; i < shape->list.count; i++)
        corners[i] = pixel_centre(shape->list.points[i]);
    return shape->list.count;
}

const struct shape_type polygon_type = {
    SHAPE_REQUIRED(list_bounds, list_tally, polygon_trace),
    .uses_fill_rule = true,
    .copy_data = list_copy_data,
    .count_points = list_count_points,
    .draw_exact = polygon_draw_exact,
    .estimate_edges = list_estimate_edges,
    .is_small_polygon = polygon_is_small_polygon,
    .find_corners = polygon_find_corners,
};
