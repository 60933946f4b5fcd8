/* Code that the SSE2 and AVX2 samplers share. X86 names the tier's intrinsics. */
#pragma once

#include "raster/paint/sampler_kernels.h"

typedef uint16_t halves __attribute__((vector_size(LANES * 4)));

/* The pairs at two offsets. A load for each is quicker than the gather instructions, which many
 * processors run as microcode. */
SAMPLER_INLINE __m128 two_pairs(const uint32_t *texels, uint32_t first, uint32_t second)
{
    return _mm_loadh_pi(_mm_castsi128_ps(_mm_loadl_epi64((const void *)(texels + first))),
                        (const void *)(texels + second));
}

/* The difference may wrap in 16 bits, but the whole sum fits. */
SAMPLER_INLINE words words_mix(words a, words b, words weights)
{
    halves both = (halves)(weights | weights << 16), from = (halves)a, to = (halves)b;
    halves red_blue = (from << 8) + 128 + ((to & 255) - (from & 255)) * both;
    halves alpha_green = (from & 0xff00) + 128 + ((to >> 8) - (from >> 8)) * both;
    return (words)(red_blue >> 8 | (alpha_green & 0xff00));
}

SAMPLER_INLINE floats floats_clamp(floats values, float high)
{
    return X86(min_ps)(X86(max_ps)(values, X86(setzero_ps)()), X86(set1_ps)(high));
}

SAMPLER_INLINE floats floats_root(floats values)
{
    return X86(sqrt_ps)(values);
}
