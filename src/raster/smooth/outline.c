#include "raster/smooth/outline.h"

/* Traces clockwise from the left end of the top side, or anticlockwise for a hole. */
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

void outline_round_boxes(struct tracer *tracer, const struct round_box *boxes, int count)
{
    for (int i = 0; i < count; i++)
        trace_round_box(tracer, &boxes[i], i == 1);
}

void outline_stroke_arc(struct tracer *tracer, struct point centre, struct vec radii, double from,
                        double sweep)
{
    struct stroke_style stroke = stroke_of(tracer->style);
    stroke.join = JOIN_ROUND;
    trace_use_stroke(tracer, stroke, 0);
    trace_arc(tracer, pixel_centre(centre), radii, from, sweep, true);
    if (fabs(sweep) == 360)
        trace_close(tracer);
}

/* The centre of a polyline's end, moved half a pixel away from the nearest vertex that differs. */
static struct vec extended_end(const struct point *end, ptrdiff_t way, uint32_t count)
{
    struct vec centre = pixel_centre(*end), other = centre;
    for (uint32_t i = 1; i < count && vec_equals(other, centre); i++)
        other = pixel_centre(end[way * (ptrdiff_t)i]);
    return vec_step(centre, vec_unit(vec_sub(centre, other), (struct vec){(double)-way, 0}), 0.5);
}

void outline_points(struct tracer *tracer, const struct point *points, uint32_t count,
                    enum outline_form form)
{
    if (count == 0)
        return;
    bool closed = form != OUTLINE_OPEN;
    bool butt = tracer->style->cap == CAP_BUTT;
    if (form != OUTLINE_FILLED)
        trace_use_stroke(tracer, stroke_of(tracer->style), closed && butt ? 0.5 : 0);

    /* Skip repeats of the two end points: once an end is extended, they would make the line
     * double back. */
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
