/* The estimated cost above which a frame counts as heavy. Estimates are for a desktop core, so on a
 * slower CPU the threshold falls, to keep light frames from holding the event loop for longer. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    THRESHOLD_SAMPLES = 5
};

struct threshold {
    uint64_t heavy_cost; /* the threshold itself, which is at most `target` */
    uint64_t target;     /* how long a frame may really hold the loop */
    bool adapts;
    uint64_t samples[THRESHOLD_SAMPLES]; /* the thresholds that would have suited the last frames */
    unsigned next;
};

void threshold_init(struct threshold *threshold, uint64_t target, bool adapts);

/* Learns from a frame that was estimated at `cost` and took `time`. */
void threshold_adapt(struct threshold *threshold, uint64_t cost, uint64_t time, bool heavy);
