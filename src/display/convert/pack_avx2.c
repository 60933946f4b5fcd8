#include <immintrin.h>

enum {
    PACK_STEP = 16,
    SQUARE = 8
};

#include "display/convert/loops.h"

KERNEL __m256i masked(__m256i pixels, uint32_t mask)
{
    return pixels & _mm256_set1_epi32((int)mask);
}

/* Loads the first or the second eight pixels of a step. */
KERNEL __m256i load(const uint32_t *from, int half, struct variant variant)
{
    __m256i pixels = _mm256_loadu_si256((const __m256i *)from + (variant.mirrored ? !half : half));
    return variant.mirrored
               ? _mm256_permutevar8x32_epi32(pixels, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0))
               : pixels;
}

KERNEL void store(uint8_t *to, __m256i bytes, struct variant variant)
{
    if (variant.streamed)
        _mm256_stream_si256((__m256i *)to, bytes);
    else
        _mm256_storeu_si256((__m256i *)to, bytes);
}

KERNEL void store_half(uint8_t *to, __m128i bytes, struct variant variant)
{
    if (variant.streamed)
        _mm_stream_si128((__m128i *)to, bytes);
    else
        _mm_storeu_si128((__m128i *)to, bytes);
}

KERNEL __m256i shuffle(__m256i pixels, __m128i order)
{
    return _mm256_shuffle_epi8(pixels, _mm256_broadcastsi128_si256(order));
}

KERNEL __m256i to_32(__m256i pixels, struct variant variant)
{
    if (variant.swapped)
        pixels =
            shuffle(pixels, _mm_setr_epi8(2, 1, 0, 3, 6, 5, 4, 7, 10, 9, 8, 11, 14, 13, 12, 15));
    return pixels | _mm256_set1_epi32((int)0xff000000);
}

/* Packs each 128-bit lane's four pixels into its first twelve bytes. */
KERNEL __m256i to_24(__m256i pixels, struct variant variant)
{
    return shuffle(pixels, variant.swapped
                               ? _mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0)
                               : _mm_setr_epi8(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
}

/* One multiplication moves red and blue to either side of green. */
KERNEL __m256i to_16(__m256i pixels, const uint32_t *bias, struct variant variant)
{
    if (variant.packing == PACK_16_DITHERED) {
        __m256i room = masked(_mm256_srli_epi32(pixels, 5), 0x070007) |
                       masked(_mm256_srli_epi32(pixels, 6), 0x0300);
        pixels =
            _mm256_add_epi32(_mm256_sub_epi32(pixels, room),
                             _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bias)));
    }
    __m256i sides = _mm256_madd_epi16(masked(pixels, 0xf800f8),
                                      _mm256_set1_epi32(variant.swapped ? 0x00042000 : 0x20000004));
    return _mm256_srli_epi32(sides | masked(pixels, 0xfc00), 5);
}

KERNEL void pack_step(uint8_t *to, const uint32_t *from, const uint32_t *bias,
                      struct variant variant)
{
    __m256i a = load(from, 0, variant), b = load(from, 1, variant);
    if (variant.packing == PACK_32) {
        store(to, to_32(a, variant), variant);
        store(to + 32, to_32(b, variant), variant);
    } else if (variant.packing == PACK_24) {
        a = _mm256_permutevar8x32_epi32(to_24(a, variant),
                                        _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0));
        b = _mm256_permutevar8x32_epi32(to_24(b, variant),
                                        _mm256_setr_epi32(2, 4, 5, 6, 0, 0, 0, 1));
        a = _mm256_blend_epi32(a, b, 0xc0);
        store_half(to, _mm256_castsi256_si128(a), variant);
        store_half(to + 16, _mm256_extracti128_si256(a, 1), variant);
        store_half(to + 32, _mm256_castsi256_si128(b), variant);
    } else {
        __m256i words = _mm256_packus_epi32(to_16(a, bias, variant), to_16(b, bias, variant));
        store(to, _mm256_permute4x64_epi64(words, _MM_SHUFFLE(3, 1, 2, 0)), variant);
    }
}

/* Loads four pixels of a row into the low lane, and the four that are four rows below into the high
 * lane. The transposition then needs no shuffle across lanes. */
KERNEL __m256i load_pair(const uint32_t *from, ptrdiff_t stride)
{
    return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)from)),
                                   _mm_loadu_si128((const __m128i *)(from + 4 * stride)), 1);
}

KERNEL void transpose_columns(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                              ptrdiff_t stride)
{
    __m256i a = load_pair(from, stride), b = load_pair(from + stride, stride);
    __m256i c = load_pair(from + 2 * stride, stride), d = load_pair(from + 3 * stride, stride);
    __m256i ab_left = _mm256_unpacklo_epi32(a, b), ab_right = _mm256_unpackhi_epi32(a, b);
    __m256i cd_left = _mm256_unpacklo_epi32(c, d), cd_right = _mm256_unpackhi_epi32(c, d);
    _mm256_storeu_si256((__m256i *)to, _mm256_unpacklo_epi64(ab_left, cd_left));
    _mm256_storeu_si256((__m256i *)(to + to_stride), _mm256_unpackhi_epi64(ab_left, cd_left));
    _mm256_storeu_si256((__m256i *)(to + 2 * to_stride), _mm256_unpacklo_epi64(ab_right, cd_right));
    _mm256_storeu_si256((__m256i *)(to + 3 * to_stride), _mm256_unpackhi_epi64(ab_right, cd_right));
}

KERNEL void transpose_square(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                             ptrdiff_t from_stride)
{
    transpose_columns(to, to_stride, from, from_stride);
    transpose_columns(to + 4 * to_stride, to_stride, from + 4, from_stride);
}

static void fence(void)
{
    _mm_sfence();
}

const struct convert_kernels convert_avx2 = {pack, transpose, fence};
