/* The filters, eight bytes at a time. */
#include <emmintrin.h>

#define FILTER_TIER filter_sse2
#define LANES 8
#define X86(operation) _mm_##operation

typedef __m128i vector;

#include "raster/paint/filter_x86.h"

FILTER_INLINE shorts bytes_load(const uint8_t *from)
{
    return (shorts)_mm_unpacklo_epi8(_mm_loadl_epi64((const void *)from), _mm_setzero_si128());
}

FILTER_INLINE void bytes_store(uint8_t *to, struct sums sums)
{
    vector packed = _mm_packs_epi32((vector)sums.low, (vector)sums.high);
    _mm_storel_epi64((void *)to, _mm_packus_epi16(packed, packed));
}
