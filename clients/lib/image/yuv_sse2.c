#include <emmintrin.h>

typedef __m128i vec;
#define OP(name) _mm_##name
#define BITS(name) _mm_##name##_si128

#include "yuv_x86.h"

KERNEL vec load_high(const uint8_t *from)
{
    return _mm_unpacklo_epi8(_mm_setzero_si128(), _mm_loadl_epi64((const vec *)from));
}

KERNEL vec pack_in_order(vec first, vec second)
{
    return _mm_packus_epi16(first, second);
}

KERNEL void store_pixels(uint32_t *to, vec a, vec b, vec c, vec d)
{
    _mm_storeu_si128((vec *)to, a);
    _mm_storeu_si128((vec *)to + 1, b);
    _mm_storeu_si128((vec *)to + 2, c);
    _mm_storeu_si128((vec *)to + 3, d);
}

ptrdiff_t yuv_row_sse2(const struct yuv_row *row, ptrdiff_t x)
{
    return convert_row(row, x);
}
