/* The sampler, eight pixels at a time. */
#include <immintrin.h>

#define SAMPLER_TIER sampler_avx2
#define SAMPLER_HAS_TABLE_NEAR
#define X86(operation) _mm256_##operation

enum {
    LANES = 8
};

#include "raster/paint/sampler_x86.h"

SAMPLER_INLINE struct pairs pairs_at(const uint32_t *texels, const uint32_t *offsets)
{
    __m256 low = _mm256_setr_m128(two_pairs(texels, offsets[0], offsets[1]),
                                  two_pairs(texels, offsets[4], offsets[5]));
    __m256 high = _mm256_setr_m128(two_pairs(texels, offsets[2], offsets[3]),
                                   two_pairs(texels, offsets[6], offsets[7]));
    return (struct pairs){(words)_mm256_shuffle_ps(low, high, 0x88),
                          (words)_mm256_shuffle_ps(low, high, 0xdd)};
}

/* Four neighbours start within eight texels, so one load has them all. */
SAMPLER_INLINE struct pairs four_along(const uint32_t *row, const uint32_t *four, words texels)
{
    uint32_t first = (four[0] < four[3] ? four[0] : four[3]) >> 8;
    __m256i order = (__m256i)(texels - first);
    return (struct pairs){
        (words)_mm256_permutevar8x32_epi32((__m256i)words_load(row + first), order),
        (words)_mm256_permutevar8x32_epi32((__m256i)words_load(row + first + 1), order)};
}

SAMPLER_INLINE struct pairs pairs_along(const uint32_t *row, const uint32_t *positions)
{
    words texels = words_load(positions) >> 8;
    struct pairs low = four_along(row, positions, texels);
    struct pairs high = four_along(row, positions + 4, texels);
    return (struct pairs){
        (words)_mm256_blend_epi32((__m256i)low.first, (__m256i)high.first, 0xf0),
        (words)_mm256_blend_epi32((__m256i)low.second, (__m256i)high.second, 0xf0)};
}

SAMPLER_INLINE words table_near(const uint32_t *table, words indexes)
{
    const uint32_t *middle = table + indexes[3];
    __m256i order = (__m256i)indexes;
    order = _mm256_sub_epi32(order, _mm256_permutevar8x32_epi32(order, _mm256_set1_epi32(3)));
    return (words)_mm256_blendv_ps(_mm256_permutevar8x32_ps((__m256)words_load(middle), order),
                                   _mm256_permutevar8x32_ps((__m256)words_load(middle - 8), order),
                                   (__m256)order);
}

SAMPLER_INLINE ints ints_clamp(ints values, int32_t low, int32_t high)
{
    return (ints)_mm256_min_epi32(_mm256_max_epi32((__m256i)values, _mm256_set1_epi32(low)),
                                  _mm256_set1_epi32(high));
}
