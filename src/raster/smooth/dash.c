#include "raster/smooth/dash.h"

static double length_of(const struct dasher *dasher, uint32_t index)
{
    return dasher->lengths[index % dasher->length_count];
}

static void begin_cycle(struct dasher *dasher, double cycle)
{
    dasher->cycle = cycle;
    dasher->index = 0;
    dasher->end = dasher->lengths[0];
}

static void advance(struct dasher *dasher)
{
    --*dasher->stroker->steps;
    if (++dasher->index == dasher->count)
        begin_cycle(dasher, dasher->cycle + 1);
    else
        dasher->end += length_of(dasher, dasher->index);
}

static void begin_subpath(struct dasher *dasher)
{
    dasher->travelled = 0;
    dasher->first = true;
    if (dasher->length_count == 0)
        return;
    begin_cycle(dasher, 0);
    while (dasher->offset > 0 && dasher->end <= dasher->offset && dasher->index + 1 < dasher->count)
        advance(dasher);
    dasher->first = dasher->index % 2 == 0;
}

void dash_init(struct dasher *dasher, struct stroker *stroker, const struct style *style,
               double lead)
{
    *dasher = (struct dasher){
        .stroker = stroker,
        .lengths = style->dashes,
        .length_count = style->dash_count,
        .count = style->dash_count * (1 + style->dash_count % 2),
    };
    for (uint32_t i = 0; i < dasher->count; i++)
        dasher->period += length_of(dasher, i);
    if (dasher->count) {
        dasher->offset = fmod(style->dash_offset + lead, dasher->period);
        if (dasher->offset < 0)
            dasher->offset += dasher->period;
    }
    begin_subpath(dasher);
}

/* Narrows `part`, a range within 0 to 1, to where a coordinate lies between `low` and `high`. */
static void narrow(double part[2], double from, double to, double low, double high)
{
    if (from == to) {
        if (from < low || from > high)
            part[0] = INFINITY;
        return;
    }
    double enter = (low - from) / (to - from), leave = (high - from) / (to - from);
    part[0] = greater(part[0], lesser(enter, leave));
    part[1] = lesser(part[1], greater(enter, leave));
}

/* Finds the distances along the subpath at which the segment enters and leaves the view. If it is
 * never in view, both are the distance of its end. */
static void find_seen(const struct dasher *dasher, const struct segment *segment, double seen[2])
{
    struct extent view = dasher->stroker->view;
    struct vec from = matrix_apply(dasher->stroker->matrix, segment->from);
    struct vec to = matrix_apply(dasher->stroker->matrix, segment->to);
    double part[2] = {0, 1};
    narrow(part, from.x, to.x, view.low.x, view.high.x);
    narrow(part, from.y, to.y, view.low.y, view.high.y);
    for (int i = 0; i < 2; i++)
        seen[i] = dasher->travelled + segment->length * (part[0] <= part[1] ? part[i] : 1);
}

/* Skips whole cycles of the pattern, stopping before `target`. Returns the distance that it
 * reached. */
static double skip_towards(struct dasher *dasher, double at, double target)
{
    double cycle = floor((target + dasher->offset) / dasher->period) - 1;
    if (!(cycle > dasher->cycle))
        return at;
    begin_cycle(dasher, cycle);
    return cycle * dasher->period - dasher->offset;
}

static void find_point(const struct segment *segment, double distance, struct vec *point,
                       struct vec *heading)
{
    if (distance >= segment->length) {
        *point = segment->to;
        *heading = segment->heading_to;
        return;
    }
    double part = greater(distance / segment->length, 0);
    *point = vec_mix(segment->from, segment->to, part);
    *heading = segment->heading_from;
    if (segment->curved && part > 0)
        *heading = vec_unit(vec_mix(*heading, segment->heading_to, part), *heading);
}

static void stroke_part(struct dasher *dasher, const struct segment *segment, double from,
                        double to)
{
    struct segment part = {.length = lesser(to, segment->length) - from, .curved = segment->curved};
    find_point(segment, from, &part.from, &part.heading_from);
    find_point(segment, to, &part.to, &part.heading_to);
    stroke_segment(dasher->stroker, &part);
}

void dash_segment(struct dasher *dasher, const struct segment *segment)
{
    if (dasher->length_count == 0) {
        stroke_segment(dasher->stroker, segment);
        return;
    }
    double start = dasher->travelled, finish = start + segment->length, seen[2];
    find_seen(dasher, segment, seen);
    for (double at = start; *dasher->stroker->steps > 0 && !dasher->stroker->edges->failed;) {
        double end = dasher->cycle * dasher->period + dasher->end - dasher->offset;
        bool on = dasher->index % 2 == 0;
        if (on && (at < finish || at == start || length_of(dasher, dasher->index) == 0))
            stroke_part(dasher, segment, at - start, end < finish ? end - start : INFINITY);
        if (end > finish)
            break;
        stroke_break(dasher->stroker, dasher->first);
        dasher->first = false;
        advance(dasher);
        at = end;
        if (at < seen[0] || at > seen[1])
            at = skip_towards(dasher, at, at < seen[0] ? seen[0] : finish);
    }
    dasher->travelled = finish;
}

void dash_end(struct dasher *dasher, bool closed)
{
    stroke_end(dasher->stroker, closed, dasher->first);
    begin_subpath(dasher);
}
