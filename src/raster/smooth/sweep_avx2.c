/* The sweep, eight pixels at a time. */
#include <immintrin.h>

#define SWEEP_TIER sweep_avx2
#define X86(operation) _mm256_##operation
#define X86_WHOLE(operation) _mm256_##operation##_si256

typedef __m256i vec;
enum {
    LANES = 8
};

#include "raster/smooth/sweep_x86.h"

static inline cover cover_read(int32_t *cells, total *sum, int fold)
{
    vec sums = take_sums_of_four(cells);
    vec fours = _mm256_shuffle_epi32(sums, 0xff);
    vec swapped = _mm256_permute2x128_si256(fours, fours, 0x01);
    sums = _mm256_add_epi32(sums, _mm256_blend_epi32(vec_splat(0), swapped, 0xf0));
    sums = _mm256_add_epi32(sums, *sum);
    *sum = _mm256_add_epi32(*sum, _mm256_add_epi32(fours, swapped));

    sums = _mm256_srav_epi32(_mm256_sllv_epi32(sums, vec_splat(fold)), vec_splat(fold));
    vec levels = _mm256_min_epu32(levels_of(_mm256_abs_epi32(sums)), vec_splat(255));
    return levels | _mm256_slli_epi32(levels, 16);
}

static inline void cover_store(uint8_t *bytes, cover coverage)
{
    vec levels = _mm256_srli_epi32(coverage, 16);
    __m128i words =
        _mm_packs_epi32(_mm256_castsi256_si128(levels), _mm256_extracti128_si256(levels, 1));
    _mm_storel_epi64((void *)bytes, _mm_packus_epi16(words, words));
}

#include "raster/smooth/sweep_kernels.h"
