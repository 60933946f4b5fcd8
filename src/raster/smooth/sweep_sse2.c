/* The sweep, four pixels at a time. */
#include <emmintrin.h>

#define SWEEP_TIER sweep_sse2
#define X86(operation) _mm_##operation
#define X86_WHOLE(operation) _mm_##operation##_si128

typedef __m128i vec;
enum {
    LANES = 4
};

#include "raster/smooth/sweep_x86.h"

static inline cover cover_read(int32_t *cells, total *sum, int fold)
{
    vec sums = _mm_add_epi32(take_sums_of_four(cells), *sum);
    *sum = _mm_shuffle_epi32(sums, 0xff);
    sums = _mm_srai_epi32(_mm_slli_epi32(sums, fold), fold);
    vec negative = _mm_srai_epi32(sums, 31);
    vec levels = levels_of(_mm_sub_epi32(sums ^ negative, negative));
    levels = _mm_min_epi16(_mm_packs_epi32(levels, levels), vec_factor(255));
    return _mm_unpacklo_epi16(levels, levels);
}

static inline void cover_store(uint8_t *bytes, cover coverage)
{
    vec words = _mm_packs_epi32(_mm_srli_epi32(coverage, 16), coverage);
    int32_t four = _mm_cvtsi128_si32(_mm_packus_epi16(words, words));
    memcpy(bytes, &four, sizeof four);
}

#include "raster/smooth/sweep_kernels.h"
