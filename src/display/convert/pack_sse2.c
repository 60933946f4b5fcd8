#include <emmintrin.h>

enum {
    PACK_STEP = 16,
    SQUARE = 4
};

#include "display/convert/loops.h"

KERNEL __m128i masked(__m128i pixels, uint32_t mask)
{
    return pixels & _mm_set1_epi32((int)mask);
}

/* Loads pixels 4 * index to 4 * index + 3 of a step. */
KERNEL __m128i load(const uint32_t *from, int index, struct variant variant)
{
    __m128i pixels =
        _mm_loadu_si128((const __m128i *)from + (variant.mirrored ? 3 - index : index));
    if (variant.mirrored)
        pixels = _mm_shuffle_epi32(pixels, _MM_SHUFFLE(0, 1, 2, 3));
    if (!variant.swapped || packed_size(variant) == 2)
        return pixels;
    __m128i turned = _mm_shufflelo_epi16(masked(pixels, 0xff00ff), _MM_SHUFFLE(2, 3, 0, 1));
    return _mm_shufflehi_epi16(turned, _MM_SHUFFLE(2, 3, 0, 1)) | masked(pixels, 0xff00);
}

KERNEL void store(uint8_t *to, int index, __m128i bytes, struct variant variant)
{
    if (variant.streamed)
        _mm_stream_si128((__m128i *)to + index, bytes);
    else
        _mm_storeu_si128((__m128i *)to + index, bytes);
}

/* Packs four pixels into the first twelve bytes, and zeroes the rest. */
KERNEL __m128i to_24(__m128i pixels)
{
    __m128i pairs = (pixels & _mm_set1_epi64x(0xffffff)) |
                    (_mm_srli_epi64(pixels, 8) & _mm_set1_epi64x(0xffffff000000));
    return _mm_move_epi64(pairs) | _mm_slli_si128(_mm_srli_si128(pairs, 8), 6);
}

/* One multiplication moves red and blue to either side of green. The result is sign-extended, so
 * that the signed pack that follows does not saturate. */
KERNEL __m128i to_16(__m128i pixels, const uint32_t *bias, struct variant variant)
{
    if (variant.packing == PACK_16_DITHERED) {
        __m128i room =
            masked(_mm_srli_epi32(pixels, 5), 0x070007) | masked(_mm_srli_epi32(pixels, 6), 0x0300);
        pixels = _mm_add_epi32(_mm_sub_epi32(pixels, room), _mm_loadu_si128((const __m128i *)bias));
    }
    __m128i sides = _mm_madd_epi16(masked(pixels, 0xf800f8),
                                   _mm_set1_epi32(variant.swapped ? 0x00042000 : 0x20000004));
    return _mm_srai_epi32(_mm_slli_epi32(sides | masked(pixels, 0xfc00), 11), 16);
}

KERNEL void pack_step(uint8_t *to, const uint32_t *from, const uint32_t *bias,
                      struct variant variant)
{
    __m128i a = load(from, 0, variant), b = load(from, 1, variant);
    __m128i c = load(from, 2, variant), d = load(from, 3, variant);
    if (variant.packing == PACK_32) {
        const __m128i opaque = _mm_set1_epi32((int)0xff000000);
        store(to, 0, a | opaque, variant);
        store(to, 1, b | opaque, variant);
        store(to, 2, c | opaque, variant);
        store(to, 3, d | opaque, variant);
    } else if (variant.packing == PACK_24) {
        store(to, 0, to_24(a) | _mm_slli_si128(to_24(b), 12), variant);
        store(to, 1, _mm_srli_si128(to_24(b), 4) | _mm_slli_si128(to_24(c), 8), variant);
        store(to, 2, _mm_srli_si128(to_24(c), 8) | _mm_slli_si128(to_24(d), 4), variant);
    } else {
        store(to, 0, _mm_packs_epi32(to_16(a, bias, variant), to_16(b, bias, variant)), variant);
        store(to, 1, _mm_packs_epi32(to_16(c, bias, variant), to_16(d, bias, variant)), variant);
    }
}

KERNEL void transpose_square(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                             ptrdiff_t from_stride)
{
    __m128i a = _mm_loadu_si128((const __m128i *)from);
    __m128i b = _mm_loadu_si128((const __m128i *)(from + from_stride));
    __m128i c = _mm_loadu_si128((const __m128i *)(from + 2 * from_stride));
    __m128i d = _mm_loadu_si128((const __m128i *)(from + 3 * from_stride));
    __m128i ab_left = _mm_unpacklo_epi32(a, b), ab_right = _mm_unpackhi_epi32(a, b);
    __m128i cd_left = _mm_unpacklo_epi32(c, d), cd_right = _mm_unpackhi_epi32(c, d);
    _mm_storeu_si128((__m128i *)to, _mm_unpacklo_epi64(ab_left, cd_left));
    _mm_storeu_si128((__m128i *)(to + to_stride), _mm_unpackhi_epi64(ab_left, cd_left));
    _mm_storeu_si128((__m128i *)(to + 2 * to_stride), _mm_unpacklo_epi64(ab_right, cd_right));
    _mm_storeu_si128((__m128i *)(to + 3 * to_stride), _mm_unpackhi_epi64(ab_right, cd_right));
}

static void fence(void)
{
    _mm_sfence();
}

const struct convert_kernels convert_sse2 = {pack, transpose, fence};
