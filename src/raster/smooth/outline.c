#include "raster/smooth/outline.h"

#include "raster/smooth/smooth.h"

uint32_t outline_points(const struct shape *shape, struct point pair[2],
                        const struct point **points)
{
    switch (shape->kind) {
    case SHAPE_LINE:
        pair[0] = shape->line.from;
        pair[1] = shape->line.to;
        *points = pair;
        return 2;
    case SHAPE_SHADED_LINE:
    case SHAPE_SHADED_TRIANGLE:
        *points = shape->shaded->points;
        return shape->kind == SHAPE_SHADED_LINE ? 2 : 3;
    default:
        *points = shape->list.points;
        return shape->list.count;
    }
}

static double shorter_side(struct box box)
{
    return min32(box.x1 - box.x0, box.y1 - box.y0);
}

/* A radius runs to the centre of the outermost pixel, and a fill covers that pixel too. */
static struct round_box filled_box(const struct shape *shape)
{
    if (shape->kind == SHAPE_ELLIPSE) {
        int32_t rx = shape->ellipse.rx, ry = shape->ellipse.ry;
        return (struct round_box){
            box_at(shape->ellipse.cx - rx, shape->ellipse.cy - ry, 2 * rx + 1, 2 * ry + 1), 0,
            rx + 0.5, ry + 0.5};
    }
    struct box box = box_at(shape->rect.x, shape->rect.y, shape->rect.width, shape->rect.height);
    int32_t cut = min32(shape->rect.radius, (min32(shape->rect.width, shape->rect.height) - 1) / 2);
    double radius = cut > 0 ? cut + 0.5 : 0;
    return (struct round_box){box, 0, radius, radius};
}

static struct round_box drawn_in(struct round_box round, double by)
{
    double radius = greater(round.rx - by, 0);
    return (struct round_box){round.box, round.inset + by, radius, radius};
}

int outline_round_boxes(const struct shape *shape, const struct style *style,
                        struct round_box boxes[2])
{
    if (shape->kind != SHAPE_RECT && shape->kind != SHAPE_ELLIPSE)
        return 0;
    boxes[0] = filled_box(shape);
    if (shape->fill)
        return 1;
    if (style->dash_count || boxes[0].rx != boxes[0].ry)
        return 0;
    double half = lesser(style->half_width, 1e8);
    if (shape->kind == SHAPE_ELLIPSE) {
        struct box box = boxes[0].box;
        int32_t margin = (int32_t)half + 1;
        double radius = shape->ellipse.rx + half;
        boxes[0] =
            (struct round_box){{box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin},
                               margin + 0.5 - half,
                               radius,
                               radius};
    }
    boxes[1] = drawn_in(boxes[0], 2 * half);
    return 2 * boxes[1].inset < shorter_side(boxes[1].box) ? 2 : 1;
}

/* Clockwise from the left end of the top side, or backwards for a hole. */
static void trace_round_box(struct tracer *tracer, const struct round_box *round, bool hole)
{
    struct vec radii = {round->rx, round->ry};
    struct vec in = {round->inset + radii.x, round->inset + radii.y};
    struct vec low = {round->box.x0 + in.x, round->box.y0 + in.y};
    struct vec high = {round->box.x1 - in.x, round->box.y1 - in.y};
    struct vec centres[] = {{high.x, low.y}, high, {low.x, high.y}, low};
    trace_move(tracer, (struct vec){low.x, low.y - radii.y});
    for (int i = 0; i < 4; i++) {
        int corner = hole ? 3 - i : i;
        if (radii.x == 0)
            trace_line(tracer, centres[corner]);
        else
            trace_arc(tracer, centres[corner], radii, 90 * (hole ? corner : corner - 1),
                      hole ? -90 : 90, false);
    }
    trace_close(tracer);
}

static struct stroke_style stroke_of(const struct style *style)
{
    return (struct stroke_style){style->half_width, style->miter_limit, style->cap, style->join};
}

/* The dashes run along the middle of the solid outline, and start on a pixel's edge. */
static void trace_dashed_rect(struct tracer *tracer, const struct shape *shape)
{
    const struct style *style = tracer->style;
    struct round_box outer = filled_box(shape);
    double half = lesser(style->half_width, shorter_side(outer.box) / 2);
    double lead = outer.rx > half ? outer.rx - floor(outer.rx) : half;
    struct round_box middle = drawn_in(outer, half);
    trace_use_stroke(
        tracer, (struct stroke_style){half, 2, style->cap, outer.rx > 0 ? JOIN_ROUND : JOIN_MITER},
        style->cap == CAP_BUTT ? lead : 0);
    trace_round_box(tracer, &middle, false);
}

static void trace_curve(struct tracer *tracer, struct point centre, struct vec radii, double from,
                        double sweep)
{
    struct stroke_style stroke = stroke_of(tracer->style);
    stroke.join = JOIN_ROUND;
    trace_use_stroke(tracer, stroke, 0);
    trace_arc(tracer, pixel_centre(centre), radii, from, sweep, true);
    if (fabs(sweep) == 360)
        trace_close(tracer);
}

static void trace_arc_shape(struct tracer *tracer, const struct arc *arc, bool fill)
{
    struct point centre = {arc->cx, arc->cy};
    double from = fmod(arc->from, 360), sweep = clamp(arc->to - arc->from, -360, 360);
    if (!fill) {
        trace_curve(tracer, centre, (struct vec){arc->radius, arc->radius}, from, sweep);
        return;
    }
    trace_move(tracer, pixel_centre(centre));
    trace_arc(tracer, pixel_centre(centre), (struct vec){arc->radius + 0.5, arc->radius + 0.5},
              from, sweep, fabs(sweep) == 360);
}

static void trace_pixels(struct tracer *tracer, const struct point *points, uint32_t count)
{
    for (uint32_t i = 0; i < count && !trace_has_stopped(tracer); i++)
        trace_round_box(tracer, &(struct round_box){.box = box_at(points[i].x, points[i].y, 1, 1)},
                        false);
}

/* The centre of a polyline's end, moved half a pixel away from the nearest vertex that differs. */
static struct vec extended_end(const struct point *end, ptrdiff_t way, uint32_t count)
{
    struct vec centre = pixel_centre(*end), other = centre;
    for (uint32_t i = 1; i < count && vec_equals(other, centre); i++)
        other = pixel_centre(end[way * (ptrdiff_t)i]);
    return vec_step(centre, vec_unit(vec_sub(centre, other), (struct vec){(double)-way, 0}), 0.5);
}

/* Like an exact line, one with butt caps includes both of its end pixels. */
static void trace_points(struct tracer *tracer, const struct shape *shape)
{
    struct point pair[2];
    const struct point *points;
    uint32_t count = outline_points(shape, pair, &points);
    if (count == 0)
        return;
    bool closed = shape->kind == SHAPE_POLYGON || shape->kind == SHAPE_SHADED_TRIANGLE;
    bool butt = tracer->style->cap == CAP_BUTT;
    if (!shape_is_filled(shape))
        trace_use_stroke(tracer, stroke_of(tracer->style), closed && butt ? 0.5 : 0);

    /* Repeats of an extended end would make the line double back. */
    uint32_t first = 1, last = count - 1;
    struct vec from = pixel_centre(points[0]), to = pixel_centre(points[last]);
    while (first < last && vec_equals(pixel_centre(points[first]), from))
        first++;
    while (last > first && vec_equals(pixel_centre(points[last - 1]), to))
        last--;
    bool point = first >= last && vec_equals(from, to);
    if (butt && (!closed || point) && tracer->stroking) {
        from = extended_end(points, 1, count);
        to = extended_end(points + count - 1, -1, count);
    }
    trace_move(tracer, from);
    for (uint32_t i = first; i < last && !trace_has_stopped(tracer); i++)
        trace_line(tracer, pixel_centre(points[i]));
    trace_line(tracer, to);
    if (closed && !point)
        trace_close(tracer);
}

static void trace_path(struct tracer *tracer, const struct path *path, bool fill)
{
    if (!fill)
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

void outline_trace(struct tracer *tracer, const struct shape *shape)
{
    struct round_box boxes[2];
    int box_count = outline_round_boxes(shape, tracer->style, boxes);
    /* Round shapes are promised a closer fit than paths. */
    if (shape->kind != SHAPE_PATH)
        tracer->tolerance = TRACE_TOLERANCE / 4;
    if (box_count) {
        for (int i = 0; i < box_count; i++)
            trace_round_box(tracer, &boxes[i], i == 1);
    } else if (shape->kind == SHAPE_RECT) {
        trace_dashed_rect(tracer, shape);
    } else if (shape->kind == SHAPE_ELLIPSE) {
        trace_curve(tracer, (struct point){shape->ellipse.cx, shape->ellipse.cy},
                    (struct vec){shape->ellipse.rx, shape->ellipse.ry}, 0, 360);
    } else if (shape->kind == SHAPE_ARC) {
        trace_arc_shape(tracer, shape->arc, shape->fill);
    } else if (shape->kind == SHAPE_PIXELS) {
        trace_pixels(tracer, shape->list.points, shape->list.count);
    } else if (shape->kind == SHAPE_PATH) {
        trace_path(tracer, shape->path, shape->fill);
    } else {
        trace_points(tracer, shape);
    }
    trace_end(tracer);
}
