#include "scene/pace.h"

enum {
    SLOWEST = 32, /* times slower than the estimate */
};

void pace_init(struct pace *pace, uint64_t target, bool adapts)
{
    *pace = (struct pace){.heavy_cost = target, .target = target, .adapts = adapts};
    for (int i = 0; i < PACE_SAMPLES; i++)
        pace->samples[i] = target;
}

/* Unlike a mean, it takes no notice of a frame or two that lost the CPU. */
static uint64_t median_of(const uint64_t samples[PACE_SAMPLES])
{
    uint64_t median = 0;
    for (int i = 0; i < PACE_SAMPLES; i++) {
        int below = 0;
        for (int k = 0; k < PACE_SAMPLES; k++)
            below += samples[k] < samples[i];
        if (below <= PACE_SAMPLES / 2 && samples[i] > median)
            median = samples[i];
    }
    return median;
}

void pace_note(struct pace *pace, uint64_t cost, uint64_t time, bool heavy)
{
    /* A tiny frame's time is mostly overhead, and a cost above the target is only rough. */
    uint64_t lowest = pace->target / SLOWEST;
    if (!pace->adapts || cost < lowest / 2 || cost > pace->target)
        return;
    uint64_t sample = time > cost ? pace->target * cost / time : pace->target;
    /* In the background a frame gives way to others, so it can show only that the CPU is faster. */
    uint64_t least = heavy ? pace->heavy_cost : lowest;
    pace->samples[pace->next] = sample > least ? sample : least;
    pace->next = (pace->next + 1) % PACE_SAMPLES;
    pace->heavy_cost = median_of(pace->samples);
}
