/* A rectangle, with square or rounded corners. Its stroke grows inwards. */
#include "raster/exact/exact.h"
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/smooth/outline.h"

static struct box rect_box(const struct shape *shape)
{
    return box_at(shape->rect.x, shape->rect.y, shape->rect.width, shape->rect.height);
}

static struct box rect_bounds(const struct shape *shape, const struct style *style)
{
    return bounds_from_pixels(shape, style, rect_box(shape), REACH_INWARD);
}

static void rect_tally(struct tally *tally, const struct shape *shape)
{
    tally_lines(tally, 4, max32(0, max32(shape->rect.width, shape->rect.height)) * tally->scale);
    if (shape->rect.radius > 0)
        tally_ellipse(tally, 2 * tally->scale * shape->rect.radius);
}

/* The radius runs to the centre of the outermost pixel, and a fill covers all of that pixel. */
static struct round_box filled_box(const struct shape *shape)
{
    int32_t cut = min32(shape->rect.radius, (min32(shape->rect.width, shape->rect.height) - 1) / 2);
    double radius = cut > 0 ? cut + 0.5 : 0;
    return (struct round_box){rect_box(shape), 0, radius, radius};
}

static int rect_find_round_boxes(const struct shape *shape, const struct style *style,
                                 struct round_box *boxes)
{
    boxes[0] = filled_box(shape);
    if (shape->fill)
        return 1;
    return style->dash_count ? 0 : round_box_hollow(boxes, 2 * lesser(style->half_width, 1e8));
}

/* The dashes run along the middle of the solid outline, and start on a pixel's edge. */
static void trace_dashed_rect(struct tracer *tracer, const struct shape *shape)
{
    const struct style *style = tracer->style;
    struct round_box outer = filled_box(shape);
    double half = lesser(style->half_width, round_box_shorter_side(&outer) / 2);
    double lead = outer.rx > half ? outer.rx - floor(outer.rx) : half;
    struct round_box middle = round_box_inset(outer, half);
    trace_use_stroke(
        tracer, (struct stroke_style){half, 2, style->cap, outer.rx > 0 ? JOIN_ROUND : JOIN_MITER},
        style->cap == CAP_BUTT ? lead : 0);
    outline_round_boxes(tracer, &middle, 1);
}

static void rect_trace(struct tracer *tracer, const struct shape *shape)
{
    struct round_box boxes[2];
    int count = rect_find_round_boxes(shape, tracer->style, boxes);
    if (count)
        outline_round_boxes(tracer, boxes, count);
    else
        trace_dashed_rect(tracer, shape);
}

static bool rect_is_empty(const struct shape *shape)
{
    return shape->rect.width <= 0 || shape->rect.height <= 0;
}

static void rect_draw_exact(const struct pen *pen, const struct shape *shape,
                            const struct style *style)
{
    struct box box = box_shift(rect_box(shape), style->shift.x, style->shift.y);
    exact_rect(pen, box, shape->rect.radius, shape->fill);
}

static uint32_t rect_estimate_edges(const struct shape *shape, const struct style *style,
                                    bool exact, int32_t visible_width)
{
    if (exact)
        return EXACT_SHAPE_EDGES;
    /* A corner is followed along each row even where it is clipped, so a large one is measured. */
    int32_t radius = min32(shape->rect.radius, min32(shape->rect.width, shape->rect.height) / 2);
    if (radius > visible_width + FREE_HIDDEN_COLUMNS)
        return 0;
    /* A solid border is one rounded box cut out of another. */
    bool hollow = style->antialias && style->dash_count == 0;
    return shape->fill ? SMOOTH_FILL_EDGES : hollow ? 2 * SMOOTH_FILL_EDGES : 0;
}

const struct shape_type rect_type = {
    SHAPE_REQUIRED(rect_bounds, rect_tally, rect_trace),
    .has_curves = true,
    .is_empty = rect_is_empty,
    .draw_exact = rect_draw_exact,
    .alignment = ALIGNED_UNLESS_ROUNDED,
    .estimate_edges = rect_estimate_edges,
    .find_round_boxes = rect_find_round_boxes,
};
