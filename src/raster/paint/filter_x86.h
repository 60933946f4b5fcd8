/* Code that the SSE2 and AVX2 filters share. X86 names the tier's intrinsics, and `vector` is the
 * type that they take. */
#pragma once

#include "raster/paint/filter_kernels.h"

FILTER_INLINE struct sums weigh(shorts a, shorts b, const int16_t *weights)
{
    int32_t pair;
    memcpy(&pair, weights, sizeof pair);
    vector both = X86(set1_epi32)(pair);
    return (struct sums){
        (half_sums)X86(madd_epi16)(X86(unpacklo_epi16)((vector)a, (vector)b), both),
        (half_sums)X86(madd_epi16)(X86(unpackhi_epi16)((vector)a, (vector)b), both)};
}

FILTER_INLINE block_row interleave(block_row a, block_row b, int half, int32_t depth)
{
    __m128i x = (__m128i)a, y = (__m128i)b;
    if (depth == 1)
        return (block_row)(half ? _mm_unpackhi_epi8(x, y) : _mm_unpacklo_epi8(x, y));
    return (block_row)(half ? _mm_unpackhi_epi32(x, y) : _mm_unpacklo_epi32(x, y));
}
