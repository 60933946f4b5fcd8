#include "raster/smooth/trace.h"

enum {
    CURVE_DEPTH = 48, /* halvings that take the largest curve below a pixel */
    MOST_EVEN_CHORDS = 24,
};

/* Less than this many pixels is rounding noise, whose direction must not steer a join. */
#define NEGLIGIBLE (1.0 / 1024)

struct curve {
    struct vec p[4];
    struct vec heading_from, heading_to; /* only for a stroke */
    int depth;
};

void trace_init(struct tracer *tracer, struct edge_builder *edges, const struct style *style,
                struct box visible, int64_t steps)
{
    *tracer = (struct tracer){
        .edges = edges,
        .style = style,
        .view = extent_grow((struct extent){{visible.x0, visible.y0}, {visible.x1, visible.y1}}, 1),
        .tolerance = TRACE_FINE_TOLERANCE,
        .steps = steps,
    };
}

void trace_use_stroke(struct tracer *tracer, struct stroke_style stroke, double lead)
{
    const struct style *style = tracer->style;
    double reach = stroke.half_width * style->most_scale * 1.4143;
    tracer->stroking = true;
    /* A stroke that is wider than any layer would otherwise need endless chords. */
    tracer->tolerance = greater(TRACE_TOLERANCE / style->most_scale, stroke.half_width * 0x1p-21);
    tracer->stroker = (struct stroker){
        .edges = tracer->edges,
        .matrix = &style->matrix,
        .style = stroke,
        .tolerance = tracer->tolerance,
        .round = chords_with_step(chords_longest_step(stroke.half_width, tracer->tolerance)),
        .view = extent_grow(tracer->view, reach),
        .steps = &tracer->steps,
    };
    /* A dash's position depends on how the curves before it were flattened. The clip must not
     * change that, so a dashed stroke treats the largest possible layer as visible. */
    tracer->view = style->dash_count
                       ? extent_grow((struct extent){{0, 0}, {16384, 16384}}, reach + 1)
                       : tracer->stroker.view;
    dash_init(&tracer->dasher, &tracer->stroker, style, lead);
}

static bool is_negligible(const struct tracer *tracer, struct vec step)
{
    return (fabs(step.x) + fabs(step.y)) * tracer->style->most_scale < NEGLIGIBLE;
}

static void end_subpath(struct tracer *tracer, bool closed)
{
    if (closed || !tracer->stroking)
        trace_line(tracer, tracer->start);
    if (tracer->stroking && tracer->drawn) {
        /* As in SVG, a subpath with no length still shows its caps. */
        if (!tracer->moved)
            dash_segment(&tracer->dasher,
                         &(struct segment){tracer->at, tracer->at, {1, 0}, {1, 0}, 0, false});
        dash_end(&tracer->dasher, closed && tracer->moved);
    }
    tracer->at = tracer->start;
    tracer->drawn = tracer->moved = false;
}

void trace_close(struct tracer *tracer)
{
    end_subpath(tracer, true);
}

void trace_end(struct tracer *tracer)
{
    end_subpath(tracer, false);
}

void trace_move(struct tracer *tracer, struct vec to)
{
    trace_end(tracer);
    tracer->start = tracer->at = to;
}

void trace_line(struct tracer *tracer, struct vec to)
{
    struct vec from = tracer->at, step = vec_sub(to, from);
    tracer->drawn = true;
    if (!tracer->stroking) {
        const struct matrix *matrix = &tracer->style->matrix;
        edges_add(tracer->edges, matrix_apply(matrix, from), matrix_apply(matrix, to));
        tracer->at = to;
    } else if (!is_negligible(tracer, step)) {
        double length = vec_length(step);
        struct vec heading = {step.x / length, step.y / length};
        dash_segment(&tracer->dasher, &(struct segment){from, to, heading, heading, length, false});
        tracer->at = to;
        tracer->moved = true;
    }
}

/* A curve is never further from its chord than a quarter of the longer of `first` and `second`. */
static bool is_flat(const struct vec p[4], double tolerance)
{
    struct vec first = vec_sub(vec_scale(vec_sub(p[1], p[0]), 3), vec_sub(p[3], p[0]));
    struct vec second = vec_sub(vec_scale(vec_sub(p[3], p[2]), 3), vec_sub(p[3], p[0]));
    return greater(vec_dot(first, first), vec_dot(second, second)) <= 16 * tolerance * tolerance;
}

static double hull_length(const struct vec p[4])
{
    return vec_length(vec_sub(p[1], p[0])) + vec_length(vec_sub(p[2], p[1])) +
           vec_length(vec_sub(p[3], p[2]));
}

/* Whether the sides of the stroke are flat too. A piece that is too short to halve, as at a cusp,
 * also counts as flat. */
static bool turns_little(const struct tracer *tracer, const struct curve *curve)
{
    struct vec chord = vec_unit(vec_sub(curve->p[3], curve->p[0]), curve->heading_from);
    struct vec first = vec_sub(curve->heading_from, chord),
               last = vec_sub(curve->heading_to, chord);
    double turn = greater(vec_dot(first, first), vec_dot(last, last));
    return turn * tracer->stroker.style.half_width <= 2 * tracer->tolerance ||
           hull_length(curve->p) <= tracer->tolerance;
}

static bool is_seen(const struct tracer *tracer, const struct vec p[4])
{
    struct extent hull = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < 4; i++)
        hull =
            extent_with(hull, tracer->stroking ? matrix_apply(&tracer->style->matrix, p[i]) : p[i]);
    return extent_touches(hull, tracer->view);
}

static bool needs_halving(const struct tracer *tracer, const struct curve *curve)
{
    if (curve->depth == CURVE_DEPTH)
        return false;
    if (is_flat(curve->p, tracer->tolerance) && (!tracer->stroking || turns_little(tracer, curve)))
        return false;
    if (is_seen(tracer, curve->p))
        return true;
    /* Out of view only the length matters, and that only to dashes. */
    return tracer->stroking && tracer->style->dash_count &&
           hull_length(curve->p) >
               1.001 * vec_length(vec_sub(curve->p[3], curve->p[0])) + tracer->tolerance;
}

/* Halves the curve. Returns the first half, and leaves the second in `curve`. */
static struct curve split_off_half(struct curve *curve, bool with_headings)
{
    struct curve half = *curve;
    struct vec *p = curve->p, between = vec_mix(p[1], p[2], 0.5);
    half.p[1] = vec_mix(p[0], p[1], 0.5);
    half.p[2] = vec_mix(half.p[1], between, 0.5);
    p[2] = vec_mix(p[2], p[3], 0.5);
    p[1] = vec_mix(between, p[2], 0.5);
    p[0] = half.p[3] = vec_mix(half.p[2], p[1], 0.5);
    if (with_headings)
        curve->heading_from = half.heading_to =
            vec_unit(vec_sub(p[1], half.p[2]), vec_unit(vec_sub(p[2], p[0]), curve->heading_to));
    half.depth = ++curve->depth;
    return half;
}

/* Cuts a filled curve into chords at even steps, which is quicker than halving it. A chord strays
 * by at most an eighth of the second derivative times the step squared. Returns false if there
 * would be many chords, since halving can then spare the straighter and the hidden parts. */
static bool flatten_evenly(struct tracer *tracer, const struct vec p[4])
{
    struct vec first = vec_sub(p[1], p[0]), between = vec_sub(p[2], p[1]);
    struct vec bend = vec_sub(between, first), end_bend = vec_sub(vec_sub(p[3], p[2]), between);
    double most_bend = sqrt(greater(vec_dot(bend, bend), vec_dot(end_bend, end_bend)));
    double needed = sqrt(0.75 * most_bend / tracer->tolerance);
    if (!(needed < MOST_EVEN_CHORDS))
        return false;
    int count = (int)needed + 1;
    struct vec linear = vec_scale(first, 3), square = vec_scale(bend, 3);
    struct vec cube = vec_sub(end_bend, bend), from = p[0];
    double step = 1.0 / count;
    for (int i = 1; i < count; i++) {
        double t = i * step;
        struct vec to = vec_step(p[0], vec_step(linear, vec_step(square, cube, t), t), t);
        edges_add(tracer->edges, from, to);
        from = to;
    }
    edges_add(tracer->edges, from, p[3]);
    tracer->steps -= count;
    return true;
}

static void flatten(struct tracer *tracer, const struct curve *whole)
{
    struct curve stack[CURVE_DEPTH + 1];
    stack[0] = *whole;
    for (int top = 0; top >= 0 && !trace_has_stopped(tracer); tracer->steps--) {
        struct curve *curve = &stack[top];
        const struct vec *p = curve->p;
        if (!tracer->stroking && flatten_evenly(tracer, p)) {
            top--;
            continue;
        }
        if (needs_halving(tracer, curve)) {
            stack[++top] = split_off_half(curve, tracer->stroking);
            continue;
        }
        if (tracer->stroking) {
            /* The curve's length is very nearly halfway between the chord's and the hull's. */
            double length = (vec_length(vec_sub(p[3], p[0])) + hull_length(p)) / 2;
            dash_segment(&tracer->dasher, &(struct segment){p[0], p[3], curve->heading_from,
                                                            curve->heading_to, length, true});
        } else {
            edges_add(tracer->edges, p[0], p[3]);
        }
        top--;
    }
}

/* The heading from an end of a curve to the first control point that lies apart from it. */
static bool find_heading(const struct tracer *tracer, const struct vec *end, ptrdiff_t way,
                         struct vec *heading)
{
    for (ptrdiff_t i = 1; i < 4; i++) {
        struct vec step = vec_scale(vec_sub(end[i * way], *end), (double)way);
        if (!is_negligible(tracer, step)) {
            *heading = vec_unit(step, (struct vec){1, 0});
            return true;
        }
    }
    return false;
}

void trace_cubic(struct tracer *tracer, const struct vec points[3])
{
    struct curve curve = {.p = {tracer->at, points[0], points[1], points[2]}};
    tracer->drawn = true;
    if (!tracer->stroking) {
        for (int i = 0; i < 4; i++)
            curve.p[i] = matrix_apply(&tracer->style->matrix, curve.p[i]);
    } else if (!find_heading(tracer, &curve.p[0], 1, &curve.heading_from) ||
               !find_heading(tracer, &curve.p[3], -1, &curve.heading_to)) {
        return;
    }
    flatten(tracer, &curve);
    tracer->at = points[2];
    tracer->moved = true;
}
