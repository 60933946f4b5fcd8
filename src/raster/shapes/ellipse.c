/* An upright ellipse, which is a circle if its radii are equal. */
#include "raster/exact/exact.h"
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/smooth/outline.h"

static struct box ellipse_box(const struct shape *shape)
{
    return box_around(shape->ellipse.cx, shape->ellipse.cy, shape->ellipse.rx, shape->ellipse.ry);
}

static struct box ellipse_bounds(const struct shape *shape, const struct style *style)
{
    return bounds_from_pixels(shape, style, ellipse_box(shape), REACH_CAPS);
}

static void ellipse_tally(struct tally *tally, const struct shape *shape)
{
    tally_ellipse(tally, (shape->ellipse.rx + shape->ellipse.ry + 1) * tally->scale);
}

/* A fill is one rounded box, and the solid stroke of a circle is the ring between two. */
static int ellipse_find_round_boxes(const struct shape *shape, const struct style *style,
                                    struct round_box *boxes)
{
    struct box box = ellipse_box(shape);
    if (shape->fill) {
        /* A radius runs to the centre of the outermost pixel, and a fill covers all of it. */
        boxes[0] = (struct round_box){box, 0, shape->ellipse.rx + 0.5, shape->ellipse.ry + 0.5};
        return 1;
    }
    if (style->dash_count || shape->ellipse.rx != shape->ellipse.ry)
        return 0;
    double half = lesser(style->half_width, 1e8), radius = shape->ellipse.rx + half;
    int32_t margin = (int32_t)half + 1;
    struct box outer = {box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
    boxes[0] = (struct round_box){outer, margin + 0.5 - half, radius, radius};
    return round_box_hollow(boxes, 2 * half);
}

static void ellipse_trace(struct tracer *tracer, const struct shape *shape)
{
    struct round_box boxes[2];
    int count = ellipse_find_round_boxes(shape, tracer->style, boxes);
    if (count)
        outline_round_boxes(tracer, boxes, count);
    else
        outline_stroke_arc(tracer, (struct point){shape->ellipse.cx, shape->ellipse.cy},
                           (struct vec){shape->ellipse.rx, shape->ellipse.ry}, 0, 360);
}

static void ellipse_draw_exact(const struct pen *pen, const struct shape *shape,
                               const struct style *style)
{
    struct point centre = {shape->ellipse.cx + style->shift.x, shape->ellipse.cy + style->shift.y};
    if (shape->ellipse.rx == shape->ellipse.ry)
        exact_circle(pen, centre, shape->ellipse.rx, shape->fill);
    else
        exact_ellipse(pen, centre, shape->ellipse.rx, shape->ellipse.ry, shape->fill);
}

static uint32_t ellipse_estimate_edges(const struct shape *shape, const struct style *style,
                                       bool exact, int32_t visible_width)
{
    (void)style;
    if (exact)
        return EXACT_SHAPE_EDGES;
    /* Two fills do work that the visible box does not show, so they are measured. The rim of a wide
     * ellipse is followed along each row even where it is clipped, and a flat one is traced. */
    bool wide = shape->ellipse.rx > visible_width + FREE_HIDDEN_COLUMNS;
    bool flat = shape->ellipse.rx > 8 * shape->ellipse.ry + 11;
    return shape->fill && !wide && !flat ? SMOOTH_FILL_EDGES : 0;
}

const struct shape_type ellipse_type = {
    SHAPE_REQUIRED(ellipse_bounds, ellipse_tally, ellipse_trace),
    .has_curves = true,
    .draw_exact = ellipse_draw_exact,
    .estimate_edges = ellipse_estimate_edges,
    .find_round_boxes = ellipse_find_round_boxes,
};
