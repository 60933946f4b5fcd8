/* The filters in plain C, two bytes at a time. They define what every vector tier must give. */
#define FILTER_TIER filter_portable
#define LANES 2

#include "raster/paint/filter_kernels.h"

FILTER_INLINE shorts bytes_load(const uint8_t *from)
{
    return (shorts){from[0], from[1]};
}

FILTER_INLINE void bytes_store(uint8_t *to, struct sums sums)
{
    to[0] = sums.low[0];
    to[1] = sums.high[0];
}

FILTER_INLINE struct sums weigh(shorts a, shorts b, const int16_t *weights)
{
    return (struct sums){{a[0] * weights[0] + b[0] * weights[1]},
                         {a[1] * weights[0] + b[1] * weights[1]}};
}

const struct filter_kernels *filter_for(enum simd_tier tier)
{
    static const struct filter_kernels *const tiers[SIMD_TIER_COUNT] = {
        [SIMD_NONE] = &filter_portable,
#if HAVE_SSE2
        [SIMD_SSE2] = &filter_sse2,
#endif
#if HAVE_AVX2
        [SIMD_AVX2] = &filter_avx2,
#endif
#if HAVE_NEON
        [SIMD_NEON] = &filter_neon,
#endif
    };
    return tiers[tier] ? tiers[tier] : &filter_portable;
}
