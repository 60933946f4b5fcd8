/* Part of a circle. When filled, it is a slice of a pie. */
#include "raster/exact/exact.h"
#include "raster/shape_bounds.h"
#include "raster/shape_cost.h"
#include "raster/shapes/data.h"
#include "raster/smooth/outline.h"
#include "raster/smooth/round_arc.h"

static struct box arc_bounds(const struct shape *shape, const struct style *style)
{
    const struct arc *arc = shape->arc;
    struct box pixels = box_around(arc->cx, arc->cy, arc->radius, arc->radius);
    return bounds_from_pixels(shape, style, pixels, REACH_CAPS);
}

static void arc_tally(struct tally *tally, const struct shape *shape)
{
    tally_ellipse(tally, (2 * shape->arc->radius + 1) * tally->scale);
}

static double sweep_of(const struct arc *arc)
{
    return clamp(arc->to - arc->from, -360, 360);
}

static bool arc_find_round_arc(const struct shape *shape, const struct style *style,
                               struct round_arc *round)
{
    const struct arc *arc = shape->arc;
    *round = (struct round_arc){
        {arc->cx, arc->cy}, arc->radius, style->half_width, fmod(arc->from, 360), sweep_of(arc)};
    return !shape->fill && style->cap == CAP_ROUND && style->dash_count == 0;
}

static void arc_trace(struct tracer *tracer, const struct shape *shape)
{
    const struct arc *arc = shape->arc;
    struct point centre = {arc->cx, arc->cy};
    double from = fmod(arc->from, 360), sweep = sweep_of(arc);
    if (!shape->fill) {
        outline_stroke_arc(tracer, centre, (struct vec){arc->radius, arc->radius}, from, sweep);
        return;
    }
    trace_move(tracer, pixel_centre(centre));
    trace_arc(tracer, pixel_centre(centre), (struct vec){arc->radius + 0.5, arc->radius + 0.5},
              from, sweep, fabs(sweep) == 360);
}

static bool arc_copy_data(struct shape *shape, struct arena *arena, struct fault *fault)
{
    shape->arc = copy_to_arena(arena, shape->arc, sizeof *shape->arc, fault);
    return shape->arc != NULL;
}

static bool arc_is_empty(const struct shape *shape)
{
    return shape->arc->from == shape->arc->to;
}

static void arc_draw_exact(const struct pen *pen, const struct shape *shape,
                           const struct style *style)
{
    exact_arc(pen, shape->arc, shape->fill, style->shift);
}

const struct shape_type arc_type = {
    SHAPE_REQUIRED(arc_bounds, arc_tally, arc_trace),
    .has_curves = true,
    .copy_data = arc_copy_data,
    .is_empty = arc_is_empty,
    .draw_exact = arc_draw_exact,
    .estimate_edges = estimate_exact_edges,
    .find_round_arc = arc_find_round_arc,
};
