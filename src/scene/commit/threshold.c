#include "scene/commit/threshold.h"

enum {
    SLOWEST = 32, /* the threshold falls by at most this factor */
};

void threshold_init(struct threshold *threshold, uint64_t target, bool adapts)
{
    *threshold = (struct threshold){.heavy_cost = target, .target = target, .adapts = adapts};
    for (int i = 0; i < THRESHOLD_SAMPLES; i++)
        threshold->samples[i] = target;
}

/* Unlike a mean, the median ignores a frame or two during which the daemon lost the CPU. */
static uint64_t median_of(const uint64_t samples[THRESHOLD_SAMPLES])
{
    uint64_t median = 0;
    for (int i = 0; i < THRESHOLD_SAMPLES; i++) {
        int below = 0;
        for (int k = 0; k < THRESHOLD_SAMPLES; k++)
            below += samples[k] < samples[i];
        if (below <= THRESHOLD_SAMPLES / 2 && samples[i] > median)
            median = samples[i];
    }
    return median;
}

void threshold_adapt(struct threshold *threshold, uint64_t cost, uint64_t time, bool heavy)
{
    /* A tiny frame's time is mostly overhead, and a cost above the target is only rough. */
    uint64_t lowest = threshold->target / SLOWEST;
    if (!threshold->adapts || cost < lowest / 2 || cost > threshold->target)
        return;
    uint64_t sample = time > cost ? threshold->target * cost / time : threshold->target;
    /* A worker has a low priority, so a slow heavy frame does not prove that the CPU is slow. */
    uint64_t least = heavy ? threshold->heavy_cost : lowest;
    threshold->samples[threshold->next] = sample > least ? sample : least;
    threshold->next = (threshold->next + 1) % THRESHOLD_SAMPLES;
    threshold->heavy_cost = median_of(threshold->samples);
}
