/* The sampler, four pixels at a time. */
#include <emmintrin.h>

#define SAMPLER_TIER sampler_sse2
#define X86(operation) _mm_##operation

enum {
    LANES = 4
};

#include "raster/paint/sampler_x86.h"

SAMPLER_INLINE struct pairs pairs_at(const uint32_t *texels, const uint32_t *offsets)
{
    __m128 low = two_pairs(texels, offsets[0], offsets[1]);
    __m128 high = two_pairs(texels, offsets[2], offsets[3]);
    return (struct pairs){(words)_mm_shuffle_ps(low, high, 0x88),
                          (words)_mm_shuffle_ps(low, high, 0xdd)};
}

SAMPLER_INLINE struct pairs pairs_along(const uint32_t *row, const uint32_t *positions)
{
    return pairs_one_by_one(row, positions);
}

SAMPLER_INLINE ints ints_clamp(ints values, int32_t low, int32_t high)
{
    values -= (values - low) & (values < low);
    return values - ((values - high) & (values > high));
}
