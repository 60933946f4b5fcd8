/* Cleans up the samples of one contact on a resistive screen. Such a screen measures a voltage
 * through the point of contact, so it gives false positions while the contact is light, as at the
 * start and the end of a touch, and the contact bounces like that of a switch.
 *
 * - Pressure: a sample below the least pressure counts as a lift.
 * - Stray samples: a sample that jumps far, or whose pressure has halved, is held back until later
 *   samples bear it out. If the finger lifts or the position comes back first, it is dropped. The
 *   first sample of a touch waits for the second in the same way.
 * - Bounce: a lift counts only once it has lasted for the debounce time.
 *
 * The filter reads no clock: it goes by the times that it is given. With a config of zeros, it
 * passes everything on at once. */
#pragma once

#include "input/input.h"

enum {
    FILTER_HELD = 3
};

struct sample {
    double x, y;  /* 0 to 1 along the device's axes */
    int pressure; /* greater for a firmer touch; negative if the device reports none */
    uint64_t time;
};

/* Set the first three fields, and leave the rest zero. */
struct filter {
    const struct input_filter *config;
    void (*emit)(void *data, enum input_action action, const struct sample *sample);
    void *data;

    enum {
        FILTER_IDLE,
        FILTER_STARTING, /* `last` is the touch's first sample, and has not been emitted */
        FILTER_DOWN,
    } state;
    struct sample last; /* the latest that was accepted */
    struct sample held[FILTER_HELD];
    int held_count;
    bool lifted;          /* at `lift_time`, which may yet turn out to be a bounce */
    bool held_after_lift; /* if the held samples are true, they are another finger's */
    uint64_t lift_time;
};

void filter_touch(struct filter *filter, struct sample sample);
void filter_lift(struct filter *filter, uint64_t time);

/* Ends the touch at once: with INPUT_UP if it has lifted, and otherwise with INPUT_CANCEL. */
void filter_cancel(struct filter *filter, uint64_t time);

/* When to call filter_advance if no sample comes before then, or 0 if nothing is waiting. */
uint64_t filter_deadline(const struct filter *filter);

/* Tells the filter that there was no further sample up to that time. */
void filter_advance(struct filter *filter, uint64_t time);
