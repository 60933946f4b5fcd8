#include "input/filter.h"

#include <math.h>

#include "base/clock.h"

/* The kernel sends nothing while the readings stay the same, so a sample that nothing has followed
 * for a while is taken to be steady. Drivers sample every 1 to 20 ms, which sets the wait for a
 * touch's second sample. A held sample waits longer, since some drivers notice a lift only 40 or
 * 50 ms after their last sample. */
#define FIRST_SAMPLE_WAIT (40 * MILLISECOND)
#define HELD_SAMPLE_WAIT (80 * MILLISECOND)

static double distance(const struct sample *a, const struct sample *b)
{
    return hypot(a->x - b->x, a->y - b->y);
}

static bool is_jump(const struct filter *filter, const struct sample *from, const struct sample *to)
{
    return filter->config->max_jump > 0 && distance(from, to) * 100 > filter->config->max_jump;
}

static bool is_suspect(const struct filter *filter, const struct sample *sample)
{
    bool fading = sample->pressure >= 0 && sample->pressure < filter->last.pressure / 2;
    return fading || is_jump(filter, &filter->last, sample);
}

static const struct sample *newest(const struct filter *filter)
{
    return filter->held_count > 0 ? &filter->held[filter->held_count - 1] : &filter->last;
}

static void emit_down(struct filter *filter)
{
    if (filter->state != FILTER_STARTING)
        return;
    filter->state = FILTER_DOWN;
    filter->emit(filter->data, INPUT_DOWN, &filter->last);
}

static void accept_sample(struct filter *filter, const struct sample *sample)
{
    emit_down(filter);
    filter->last = *sample;
    filter->emit(filter->data, INPUT_MOVE, sample);
}

static void drop_held(struct filter *filter)
{
    filter->held_count = 0;
    filter->held_after_lift = false;
}

/* A touch ends at its last accepted sample. */
static void end(struct filter *filter, enum input_action how, uint64_t time)
{
    if (how == INPUT_UP)
        emit_down(filter);
    bool was_down = filter->state == FILTER_DOWN;
    filter->state = FILTER_IDLE;
    filter->lifted = false;
    filter->last.time = time;
    if (was_down)
        filter->emit(filter->data, how, &filter->last);
}

static void start(struct filter *filter, const struct sample *sample)
{
    filter->state = FILTER_STARTING;
    filter->lifted = false;
    filter->last = *sample;
    if (filter->config->max_jump == 0)
        emit_down(filter);
}

/* `at_rest` says that the finger has stayed where the held samples are. If they follow a touch's
 * first sample, that one was the stray; otherwise the touch began as a fast stroke. */
static void accept_held(struct filter *filter, bool at_rest)
{
    if (filter->held_after_lift && filter->state == FILTER_DOWN)
        end(filter, INPUT_UP, filter->lift_time);
    int next = 0;
    if (filter->state == FILTER_IDLE || (filter->state == FILTER_STARTING && at_rest))
        start(filter, &filter->held[next++]);
    emit_down(filter);
    while (next < filter->held_count)
        accept_sample(filter, &filter->held[next++]);
    drop_held(filter);
}

/* Decides about the held samples by the one that follows them. While the pressure is still falling
 * the finger may be leaving, so they stay held for as long as there is room. */
static void judge_held(struct filter *filter, const struct sample *sample)
{
    const struct sample *held = newest(filter);
    bool falling = sample->pressure < held->pressure && sample->pressure < filter->last.pressure;
    if (distance(sample, &filter->last) < distance(sample, held))
        drop_held(filter);
    else if (!falling || filter->held_count == FILTER_HELD)
        accept_held(filter, !is_jump(filter, held, sample));
}

/* Contact is back within the debounce time. In the same place that is a bounce. Elsewhere it is
 * another finger, unless it is lighter than the touch was: then it may be a stray sample. */
static void resume(struct filter *filter, const struct sample *sample)
{
    filter->lifted = false;
    if (!is_jump(filter, &filter->last, sample))
        return;
    if (sample->pressure < filter->last.pressure)
        filter->held_after_lift = true;
    else if (filter->state == FILTER_STARTING && sample->pressure > filter->last.pressure)
        filter->state = FILTER_IDLE; /* the lone sample before the bounce was the stray */
    else
        end(filter, INPUT_UP, filter->lift_time);
}

static bool is_repeat(const struct filter *filter, const struct sample *sample)
{
    const struct sample *before = newest(filter);
    return filter->state != FILTER_IDLE && !filter->lifted && sample->x == before->x &&
           sample->y == before->y && sample->pressure == before->pressure;
}

void filter_touch(struct filter *filter, struct sample sample)
{
    if (filter->config->min_pressure == 0)
        sample.pressure = -1;
    if (sample.pressure >= 0 && sample.pressure < filter->config->min_pressure) {
        filter_lift(filter, sample.time);
        return;
    }
    filter_advance(filter, sample.time);
    if (is_repeat(filter, &sample))
        return;
    if (filter->lifted)
        resume(filter, &sample);
    if (filter->held_count > 0)
        judge_held(filter, &sample);

    if (filter->state == FILTER_IDLE)
        start(filter, &sample);
    else if (filter->held_count > 0 || is_suspect(filter, &sample))
        filter->held[filter->held_count++] = sample;
    else
        accept_sample(filter, &sample);
}

void filter_lift(struct filter *filter, uint64_t time)
{
    filter_advance(filter, time);
    if (filter->state == FILTER_IDLE || filter->lifted)
        return;
    /* Of a short tap's samples that disagree, the firmest is the best. */
    for (int i = 0; i < filter->held_count && filter->state == FILTER_STARTING; i++)
        if (filter->held[i].pressure > filter->last.pressure)
            filter->last = filter->held[i];
    drop_held(filter);
    filter->lifted = true;
    filter->lift_time = time;
    if (filter->config->debounce_ms == 0)
        end(filter, INPUT_UP, time);
}

void filter_cancel(struct filter *filter, uint64_t time)
{
    drop_held(filter);
    if (filter->lifted)
        end(filter, INPUT_UP, filter->lift_time);
    else
        end(filter, INPUT_CANCEL, time);
}

/* Time alone does not bear out a sample that is lighter than the touch was. */
static bool held_may_be_steady(const struct filter *filter)
{
    return filter->held_count > 0 && newest(filter)->pressure >= filter->last.pressure;
}

uint64_t filter_deadline(const struct filter *filter)
{
    if (filter->lifted)
        return filter->lift_time + filter->config->debounce_ms * MILLISECOND;
    if (held_may_be_steady(filter))
        return newest(filter)->time + HELD_SAMPLE_WAIT;
    if (filter->state == FILTER_STARTING)
        return newest(filter)->time + FIRST_SAMPLE_WAIT;
    return 0;
}

void filter_advance(struct filter *filter, uint64_t time)
{
    uint64_t deadline = filter_deadline(filter);
    if (deadline == 0 || time < deadline)
        return;
    if (filter->lifted)
        end(filter, INPUT_UP, filter->lift_time);
    else if (held_may_be_steady(filter))
        accept_held(filter, true);
    else
        emit_down(filter);
}
