/* SplitMix64: the same numbers from the same seed on every machine. */
#pragma once

#include <stdint.h>

static inline uint32_t random_next(uint64_t *seed)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return (uint32_t)((z ^ (z >> 31)) >> 32);
}

/* Both ends are included. */
static inline int32_t random_between(uint64_t *seed, int32_t low, int32_t high)
{
    return (int32_t)(low + random_next(seed) % ((int64_t)high - low + 1));
}
