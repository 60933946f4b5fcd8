/* The sampler in plain C, a pixel at a time. It defines what every vector tier must give. */
#include <math.h>

#define SAMPLER_TIER sampler_portable

enum {
    LANES = 1
};

#include "base/box.h"
#include "raster/paint/sampler_kernels.h"

SAMPLER_INLINE struct pairs pairs_at(const uint32_t *texels, const uint32_t *offsets)
{
    return (struct pairs){{texels[*offsets]}, {texels[*offsets + 1]}};
}

SAMPLER_INLINE struct pairs pairs_along(const uint32_t *row, const uint32_t *positions)
{
    return pairs_one_by_one(row, positions);
}

SAMPLER_INLINE words words_mix(words a, words b, words weights)
{
    return (words){color_mix(a[0], b[0], weights[0])};
}

SAMPLER_INLINE ints ints_clamp(ints values, int32_t low, int32_t high)
{
    return (ints){min32(max32(values[0], low), high)};
}

SAMPLER_INLINE floats floats_clamp(floats values, float high)
{
    return (floats){values[0] < 0 ? 0 : values[0] < high ? values[0] : high};
}

SAMPLER_INLINE floats floats_root(floats values)
{
    return (floats){sqrtf(values[0])};
}

const struct sampler_kernels *sampler_for(enum simd_tier tier)
{
    static const struct sampler_kernels *const tiers[SIMD_TIER_COUNT] = {
        [SIMD_NONE] = &sampler_portable,
#if HAVE_SSE2
        [SIMD_SSE2] = &sampler_sse2,
#endif
#if HAVE_AVX2
        [SIMD_AVX2] = &sampler_avx2,
#endif
#if HAVE_NEON
        [SIMD_NEON] = &sampler_neon,
#endif
    };
    return tiers[tier] ? tiers[tier] : &sampler_portable;
}
