#include <immintrin.h>

typedef __m256i vec;
#define OP(name) _mm256_##name
#define BITS(name) _mm256_##name##_si256

#include "yuv_x86.h"

KERNEL vec load_high(const uint8_t *from)
{
    return _mm256_slli_epi16(_mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)from)), 8);
}

KERNEL vec pack_in_order(vec first, vec second)
{
    return _mm256_permute4x64_epi64(_mm256_packus_epi16(first, second), _MM_SHUFFLE(3, 1, 2, 0));
}

KERNEL void store_pixels(uint32_t *to, vec a, vec b, vec c, vec d)
{
    _mm256_storeu_si256((vec *)to, _mm256_permute2x128_si256(a, b, 0x20));
    _mm256_storeu_si256((vec *)to + 1, _mm256_permute2x128_si256(c, d, 0x20));
    _mm256_storeu_si256((vec *)to + 2, _mm256_permute2x128_si256(a, b, 0x31));
    _mm256_storeu_si256((vec *)to + 3, _mm256_permute2x128_si256(c, d, 0x31));
}

ptrdiff_t yuv_row_avx2(const struct yuv_row *row, ptrdiff_t x)
{
    return convert_row(row, x);
}
