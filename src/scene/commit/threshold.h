/* Which frames count as heavy. Costs are estimated for a desktop core, so a slower one needs a
 * lower threshold to hold the event loop no longer. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    THRESHOLD_SAMPLES = 5
};

struct threshold {
    uint64_t heavy_cost; /* the threshold: at most `target` */
    uint64_t target;     /* how long a frame may really hold the loop */
    bool adapts;
    uint64_t samples[THRESHOLD_SAMPLES]; /* the thresholds that the last frames call for */
    unsigned next;
};

void threshold_init(struct threshold *threshold, uint64_t target, bool adapts);

/* A frame of that estimated cost took `time`, in the background if it was `heavy`. */
void threshold_adapt(struct threshold *threshold, uint64_t cost, uint64_t time, bool heavy);
