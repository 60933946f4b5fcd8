/* The Gaussian that blurs and shadows follow. It is sampled at whole pixels, and scaled so that the
 * samples add up to 1. */
#pragma once

#include <stdint.h>

enum {
    GAUSSIAN_SIGMA_MOST = 256,
    GAUSSIAN_TAILS = 4 * GAUSSIAN_SIGMA_MOST + 3,
};

/* tails[i] is the sum of the samples from i pixels right of the centre onwards. Those from `count`
 * on are 0, and are not stored. */
struct gaussian {
    int32_t count;
    double tails[GAUSSIAN_TAILS];
};

/* `sigma` is the standard deviation in pixels, from 0 to GAUSSIAN_SIGMA_MOST. */
void gaussian_init(struct gaussian *gaussian, double sigma);

/* The sum of the samples from `i` onwards, which may be negative. */
static inline double gaussian_tail(const struct gaussian *gaussian, int32_t i)
{
    int32_t outwards = i > 0 ? i : 1 - i;
    double tail = outwards < gaussian->count ? gaussian->tails[outwards] : 0;
    return i > 0 ? tail : 1 - tail;
}
