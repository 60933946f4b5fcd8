/* Code that SSE2 and AVX2 share, at their own vector widths. X86 and X86_WHOLE name the tier's
 * intrinsics. */
#pragma once

#include "raster/span/few.h"

static inline __m128i load_three(const uint32_t *from, int32_t count)
{
    return _mm_setr_epi32(from[0], from[count >> 1], from[count - 1], 0);
}

static inline void store_three(uint32_t *to, int32_t count, __m128i pixels)
{
    to[0] = _mm_cvtsi128_si32(pixels);
    to[count >> 1] = _mm_cvtsi128_si32(_mm_shuffle_epi32(pixels, 1));
    to[count - 1] = _mm_cvtsi128_si32(_mm_shuffle_epi32(pixels, 2));
}

static inline vec vec_splat(uint32_t pixel)
{
    return X86(set1_epi32)(pixel);
}

static inline vec vec_load(const uint32_t *from)
{
    return X86_WHOLE(loadu)((const void *)from);
}

static inline void vec_store(uint32_t *to, vec pixels)
{
    X86_WHOLE(storeu)((void *)to, pixels);
}

static inline void vec_stream(uint32_t *to, vec pixels)
{
    X86_WHOLE(stream)((void *)to, pixels);
}

static inline void vec_fence(void)
{
    _mm_sfence();
}

static inline vec vec_factor(uint32_t factor)
{
    return X86(set1_epi16)(factor);
}

/* x / 255, rounded, is (x + 128) * 257 >> 16. */
static inline vec scale_words(vec words, vec factor)
{
    vec product = X86(add_epi16)(X86(mullo_epi16)(words, factor), vec_factor(128));
    return X86(mulhi_epu16)(product, vec_factor(257));
}

static inline vec vec_scale(vec pixels, vec factor)
{
    vec red_blue = scale_words(pixels & vec_factor(0xff), factor);
    vec alpha_green = scale_words(X86(srli_epi16)(pixels, 8), factor);
    return red_blue | X86(slli_epi16)(alpha_green, 8);
}

static inline vec vec_add(vec a, vec b)
{
    return X86(adds_epu8)(a, b);
}
