/* A straight line, in one colour or with a colour at each end. */
#include "raster/exact/exact.h"
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/shapes/data.h"
#include "raster/smooth/outline.h"

enum {
    LINE_CORNERS = 4
};

/* Without dashes and round caps, a wide line is a rectangle. */
static bool line_is_small_polygon(const struct shape *shape, const struct style *style)
{
    (void)shape;
    return !style->dash_count && style->cap != CAP_ROUND;
}

/* Finds the same rectangle as the stroker would, with much less work. */
static uint32_t find_rectangle(const struct point ends[2], const struct style *style,
                               struct vec corners[LINE_CORNERS])
{
    struct vec from = pixel_centre(ends[0]), to = pixel_centre(ends[1]);
    struct vec heading = vec_unit(vec_sub(to, from), (struct vec){1, 0});
    struct vec side = vec_scale(vec_turn(heading), style->half_width);
    double beyond = style->cap == CAP_SQUARE ? style->half_width : 0.5;
    from = vec_step(from, heading, -beyond);
    to = vec_step(to, heading, beyond);
    corners[0] = vec_add(from, side);
    corners[1] = vec_add(to, side);
    corners[2] = vec_sub(to, side);
    corners[3] = vec_sub(from, side);
    return LINE_CORNERS;
}

static struct box line_bounds(const struct shape *shape, const struct style *style)
{
    struct box pixels = box_of_points((struct point[]){shape->line.from, shape->line.to}, 2);
    return bounds_from_pixels(shape, style, pixels, REACH_CAPS);
}

static void line_tally(struct tally *tally, const struct shape *shape)
{
    tally_points(tally, (struct point[]){shape->line.from, shape->line.to}, 2);
}

static void line_trace(struct tracer *tracer, const struct shape *shape)
{
    outline_points(tracer, (struct point[]){shape->line.from, shape->line.to}, 2, OUTLINE_OPEN);
}

static void line_draw_exact(const struct pen *pen, const struct shape *shape,
                            const struct style *style)
{
    struct point from = shape->line.from, to = shape->line.to, shift = style->shift;
    exact_line(pen, (struct point){from.x + shift.x, from.y + shift.y},
               (struct point){to.x + shift.x, to.y + shift.y});
}

static uint32_t line_estimate_edges(const struct shape *shape, const struct style *style,
                                    bool exact, int32_t visible_width)
{
    (void)visible_width;
    if (exact)
        return EXACT_SHAPE_EDGES;
    return line_is_small_polygon(shape, style) ? LINE_CORNERS : 0;
}

static uint32_t line_find_corners(const struct shape *shape, const struct style *style,
                                  struct vec *corners)
{
    return find_rectangle((struct point[]){shape->line.from, shape->line.to}, style, corners);
}

const struct shape_type line_type = {
    SHAPE_REQUIRED(line_bounds, line_tally, line_trace),
    .filling = FILLED_NEVER,
    .draw_exact = line_draw_exact,
    .estimate_edges = line_estimate_edges,
    .is_small_polygon = line_is_small_polygon,
    .find_corners = line_find_corners,
};

static struct box shaded_line_bounds(const struct shape *shape, const struct style *style)
{
    return bounds_from_pixels(shape, style, box_of_points(shape->shaded->points, 2), REACH_CAPS);
}

static void shaded_line_tally(struct tally *tally, const struct shape *shape)
{
    tally_points(tally, shape->shaded->points, 2);
}

static void shaded_line_trace(struct tracer *tracer, const struct shape *shape)
{
    outline_points(tracer, shape->shaded->points, 2, OUTLINE_OPEN);
}

static void shaded_line_draw_exact(const struct pen *pen, const struct shape *shape,
                                   const struct style *style)
{
    exact_shaded_line(pen, shape->shaded, style->shift);
}

static uint32_t shaded_line_find_corners(const struct shape *shape, const struct style *style,
                                         struct vec *corners)
{
    return find_rectangle(shape->shaded->points, style, corners);
}

const struct shape_type shaded_line_type = {
    SHAPE_REQUIRED(shaded_line_bounds, shaded_line_tally, shaded_line_trace),
    .filling = FILLED_NEVER,
    .vertex_colors = 2,
    .copy_data = shaded_copy_data,
    .draw_exact = shaded_line_draw_exact,
    .estimate_edges = estimate_exact_edges,
    .is_small_polygon = line_is_small_polygon,
    .find_corners = shaded_line_find_corners,
};
