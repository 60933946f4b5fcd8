#include "raster/smooth/stroke.h"

/* Side 0 of a stroke is on the right of its heading, and is traced forwards. Side 1 is on the left,
 * and is traced backwards. */
static struct vec outwards(struct vec heading, int side)
{
    return vec_scale(vec_turn(heading), side ? -1 : 1);
}

static void side_flush(struct stroker *stroker, int index)
{
    struct stroke_chain *chain = &stroker->chains[index];
    if (chain->count > 1) {
        edges_add_chain(stroker->edges, chain->points, chain->count, index == 1);
        chain->points[0] = chain->points[chain->count - 1];
        chain->count = 1;
    }
}

static void side_begin(struct stroker *stroker, int index, struct vec pixel)
{
    side_flush(stroker, index);
    stroker->run.sides[index] = (struct stroke_side){pixel, true};
    stroker->chains[index].count = 0;
}

static inline void side_reach(struct stroker *stroker, int index, struct vec pixel)
{
    struct stroke_chain *chain = &stroker->chains[index];
    if (!stroker->run.sides[index].begun)
        side_begin(stroker, index, pixel);
    chain->points[chain->count++] = pixel;
    if (chain->count > EDGES_CHUNK)
        side_flush(stroker, index);
    --*stroker->steps;
}

/* Extends one side of the outline to the point that is `offset` half widths from `centre`. */
static inline void side_to(struct stroker *stroker, int side, struct vec centre, struct vec offset)
{
    side_reach(stroker, side,
               matrix_apply(stroker->matrix, vec_step(centre, offset, stroker->style.half_width)));
}

/* Like side_to, but along an arc of up to half a turn. `way` is 1 for clockwise, or -1. */
static inline void side_arc(struct stroker *stroker, int side, struct vec centre, struct vec from,
                            double way, struct vec to)
{
    struct vec pixel = matrix_apply(stroker->matrix, centre);
    if (extent_touches(stroker->view, (struct extent){pixel, pixel})) {
        struct chords chords = stroker->round;
        chords.half_step.y *= way;
        chords.step.y *= way;
        for (struct vec at = vec_rotate(vec_scale(from, chords.bulge), chords.half_step);
             vec_cross(at, to) * way > 0; at = vec_rotate(at, chords.step))
            side_to(stroker, side, centre, at);
    }
    side_to(stroker, side, centre, to);
}

/* Extends side 0 around the end of a line, to where side 1 ends. */
static void add_cap(struct stroker *stroker, struct vec end, struct vec heading)
{
    struct vec right = outwards(heading, 0), left = outwards(heading, 1);
    side_to(stroker, 0, end, right);
    if (stroker->style.cap == CAP_ROUND) {
        side_arc(stroker, 0, end, right, -1, left);
        return;
    }
    if (stroker->style.cap == CAP_SQUARE) {
        side_to(stroker, 0, end, vec_add(right, heading));
        side_to(stroker, 0, end, vec_add(left, heading));
    }
    side_to(stroker, 0, end, left);
}

/* A change of heading. Offsets are in half widths and point to the outer side. */
struct corner {
    struct vec at;
    struct vec before, after;
    struct vec tip; /* where the outer sides meet, if `dot` is well above -1 */
    double cross, dot;
    int outer;
    double way; /* that the heading turns: 1 for clockwise, or -1 */
};

static struct corner corner_between(struct vec at, struct vec before, struct vec after)
{
    struct corner corner = {.at = at, .cross = vec_cross(before, after)};
    corner.dot = vec_dot(before, after);
    corner.outer = corner.cross > 0;
    corner.before = outwards(before, corner.outer);
    corner.after = outwards(after, corner.outer);
    corner.way = corner.outer ? 1 : -1;
    corner.tip = vec_scale(vec_add(corner.before, corner.after), 1 / greater(1 + corner.dot, 1e-9));
    return corner;
}

static void join_outside(struct stroker *stroker, const struct corner *corner, enum line_join join,
                         bool straight)
{
    double limit = stroker->style.miter_limit;
    bool miter = join == JOIN_MITER && limit * limit * (1 + corner->dot) >= 2;
    if (miter && straight) {
        side_to(stroker, corner->outer, corner->at, corner->tip);
        return;
    }
    side_to(stroker, corner->outer, corner->at, corner->before);
    if (miter)
        side_to(stroker, corner->outer, corner->at, corner->tip);
    if (join == JOIN_ROUND)
        side_arc(stroker, corner->outer, corner->at, corner->before, corner->way, corner->after);
    else
        side_to(stroker, corner->outer, corner->at, corner->after);
}

/* Draws the inner side of a corner without a short cut: along the ends of both segments'
 * quadrilaterals, which meet on the centre line. In a curve that is tighter than the stroke is wide
 * (`sweeps`), the inner side also covers a wedge of its own. */
static void join_inside(struct stroker *stroker, const struct corner *corner, bool sweeps)
{
    int inner = !corner->outer;
    struct vec before = vec_scale(corner->before, -1), after = vec_scale(corner->after, -1);
    side_to(stroker, inner, corner->at, before);
    side_to(stroker, inner, corner->at, (struct vec){0, 0});
    side_to(stroker, inner, corner->at, after);
    if (sweeps) {
        side_arc(stroker, inner, corner->at, after, -corner->way, before);
        side_to(stroker, inner, corner->at, (struct vec){0, 0});
        side_to(stroker, inner, corner->at, after);
    }
}

/* The quadrilaterals of two segments overlap inside a corner, and pixels on the rim of the overlap
 * get too much coverage. Cutting the inner sides short where they cross removes one layer of the
 * overlap. That is safe if the overlap lies within both segments. The exception is a closed path
 * with a point that lies in the overlap of every join, since that point would lose all its
 * layers. */
static bool may_cut_short(struct stroker *stroker, const struct corner *corner,
                          const struct segment *next, bool closing)
{
    const struct segment *last = &stroker->run.last;
    double overlap =
        stroker->style.half_width * fabs(corner->cross) / clamp(1 + corner->dot, 1e-300, 1);
    bool fits = corner->dot > -0.999999 && overlap <= lesser(last->length, next->length);
    if (!fits || stroker->last_overlap + overlap <= last->length)
        stroker->all_overlap = false;
    stroker->last_overlap = overlap;
    return fits && !(closing && stroker->all_overlap);
}

static void add_join(struct stroker *stroker, const struct segment *next, bool in_curve,
                     bool closing)
{
    const struct segment *last = &stroker->run.last;
    struct vec before = last->heading_to, after = next->heading_from;
    bool straight = !last->curved && !next->curved;
    double half = stroker->style.half_width;
    if (half * fabs(vec_cross(before, after)) < stroker->tolerance / 8 &&
        vec_dot(before, after) > 0.9) {
        for (int side = 0; side < 2; side++) {
            side_to(stroker, side, next->from, outwards(before, side));
            if (!vec_equals(before, after))
                side_to(stroker, side, next->from, outwards(after, side));
        }
        stroker->all_overlap = false;
        return;
    }
    struct corner corner = corner_between(next->from, before, after);
    join_outside(stroker, &corner, in_curve ? JOIN_ROUND : stroker->style.join, straight);
    if (straight && may_cut_short(stroker, &corner, next, closing))
        side_to(stroker, !corner.outer, corner.at, vec_scale(corner.tip, -1));
    else
        join_inside(stroker, &corner, in_curve);
    stroker->all_overlap &= straight;
}

static void append(struct stroker *stroker, const struct segment *segment, bool in_curve)
{
    if (stroker->run.begun) {
        add_join(stroker, segment, in_curve, false);
    } else {
        stroker->run = (struct stroke_run){.begun = true, .first = *segment};
        stroker->last_overlap = INFINITY;
        stroker->all_overlap = true;
    }
    stroker->run.last = *segment;
}

/* Whether both sides of a curve's piece go forwards, so that its quadrilateral is not twisted. */
static bool is_untwisted(const struct segment *piece, double half_width)
{
    struct vec chord = vec_sub(piece->to, piece->from);
    double swing = half_width * fabs(vec_cross(piece->heading_from, piece->heading_to));
    return vec_dot(piece->heading_from, piece->heading_to) > 0.5 &&
           lesser(vec_dot(chord, piece->heading_from), vec_dot(chord, piece->heading_to)) >= swing;
}

void stroke_segment(struct stroker *stroker, const struct segment *segment)
{
    if (!segment->curved || is_untwisted(segment, stroker->style.half_width)) {
        append(stroker, segment, false);
        return;
    }
    /* Draw the piece as a round join, a straight chord and another round join. */
    struct vec from = segment->from, to = segment->to;
    struct vec headings[] = {segment->heading_from,
                             vec_unit(vec_sub(to, from), segment->heading_from),
                             segment->heading_to};
    append(stroker, &(struct segment){from, from, headings[0], headings[0], 0, true}, false);
    append(stroker, &(struct segment){from, to, headings[1], headings[1], 0, true}, true);
    append(stroker, &(struct segment){to, to, headings[2], headings[2], 0, true}, true);
}

void stroke_arc(struct stroker *stroker, const struct chord_arc *arc, double radius)
{
    double way = arc->chords.step.y > 0 ? 1 : -1;
    append(stroker,
           &(struct segment){
               vec_step(arc->centre, arc->from, radius), vec_step(arc->centre, arc->to, radius),
               vec_scale(vec_turn(arc->from), way), vec_scale(vec_turn(arc->to), way), 0, true},
           false);
    for (int side = 0; side < 2; side++) {
        double distance = radius + (side ? way : -way) * stroker->style.half_width;
        struct vec at =
            vec_rotate(vec_scale(arc->from, distance * arc->chords.bulge), arc->chords.half_step);
        for (int i = 0; i < arc->count; i++, at = vec_rotate(at, arc->chords.step))
            side_reach(stroker, side, matrix_apply(stroker->matrix, vec_add(arc->centre, at)));
    }
}

static void cap_start(struct stroker *stroker, struct stroke_run run)
{
    stroker->run.sides[0].begun = false;
    side_reach(stroker, 0, run.sides[1].first);
    add_cap(stroker, run.first.from, vec_scale(run.first.heading_from, -1));
    side_reach(stroker, 0, run.sides[0].first);
}

void stroke_break(struct stroker *stroker, bool hold)
{
    struct stroke_run *run = &stroker->run;
    if (!run->begun)
        return;
    side_to(stroker, 1, run->last.to, outwards(run->last.heading_to, 1));
    add_cap(stroker, run->last.to, run->last.heading_to);
    if (hold)
        stroker->held = *run;
    else
        cap_start(stroker, *run);
    run->begun = false;
}

void stroke_end(struct stroker *stroker, bool closed, bool whole)
{
    struct stroke_run *run = &stroker->run, *held = &stroker->held;
    if (closed && run->begun && (whole || held->begun)) {
        const struct stroke_run *next = whole ? run : held;
        add_join(stroker, &next->first, false, true);
        side_reach(stroker, 0, next->sides[0].first);
        side_reach(stroker, 1, next->sides[1].first);
        if (!whole)
            cap_start(stroker, *run);
    } else {
        stroke_break(stroker, false);
        if (held->begun)
            cap_start(stroker, *held);
    }
    run->begun = held->begun = false;
    side_flush(stroker, 0);
    side_flush(stroker, 1);
}
