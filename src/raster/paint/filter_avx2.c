/* The filters, sixteen bytes at a time. */
#include <immintrin.h>

#define FILTER_TIER filter_avx2
#define LANES 16
#define X86(operation) _mm256_##operation

typedef __m256i vector;

#include "raster/paint/filter_x86.h"

FILTER_INLINE shorts bytes_load(const uint8_t *from)
{
    return (shorts)_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)from));
}

FILTER_INLINE void bytes_store(uint8_t *to, struct sums sums)
{
    vector packed = _mm256_packs_epi32((vector)sums.low, (vector)sums.high);
    _mm_storeu_si128((void *)to, _mm_packus_epi16(_mm256_castsi256_si128(packed),
                                                  _mm256_extracti128_si256(packed, 1)));
}
