/* The texel kernels in SSE2. They handle whole vectors, and pass the rest of a run to the portable
 * kernel. */
#include <emmintrin.h>

#include "raster/paint/texels.h"

static inline __m128i load(const void *from)
{
    return _mm_loadu_si128(from);
}

static inline void store(void *to, __m128i value)
{
    _mm_storeu_si128(to, value);
}

static inline __m128i widen_low(__m128i bytes)
{
    return _mm_unpacklo_epi8(bytes, _mm_setzero_si128());
}

static inline __m128i widen_high(__m128i bytes)
{
    return _mm_unpackhi_epi8(bytes, _mm_setzero_si128());
}

static inline __m128i make_opaque(__m128i pixels)
{
    return _mm_or_si128(pixels, _mm_set1_epi32((int)0xff000000));
}

/* Returns bytes 0 and 2 of each pixel, swapped, in 16 bits each. */
static inline __m128i red_and_blue(__m128i pixels)
{
    __m128i pair = _mm_and_si128(pixels, _mm_set1_epi16(255));
    return _mm_shufflehi_epi16(_mm_shufflelo_epi16(pair, 0xb1), 0xb1);
}

static inline __m128i times_alpha(__m128i channels, __m128i alpha)
{
    __m128i product = _mm_add_epi16(_mm_mullo_epi16(channels, alpha), _mm_set1_epi16(128));
    return _mm_mulhi_epu16(product, _mm_set1_epi16(257));
}

static inline __m128i premultiply(__m128i pixels, bool red_first)
{
    __m128i alpha = _mm_srli_epi32(pixels, 24);
    alpha = _mm_or_si128(alpha, _mm_slli_epi32(alpha, 16));
    __m128i rb = red_first ? red_and_blue(pixels) : _mm_and_si128(pixels, _mm_set1_epi16(255));
    __m128i ag = times_alpha(_mm_srli_epi16(make_opaque(pixels), 8), alpha);
    return _mm_or_si128(times_alpha(rb, alpha), _mm_slli_epi16(ag, 8));
}

static inline __m128i expand_triples(__m128i bytes, bool red_first)
{
    __m128i pixels =
        _mm_unpacklo_epi64(_mm_unpacklo_epi32(bytes, _mm_srli_si128(bytes, 3)),
                           _mm_unpacklo_epi32(_mm_srli_si128(bytes, 6), _mm_srli_si128(bytes, 9)));
    __m128i green = _mm_and_si128(pixels, _mm_set1_epi32(0xff00));
    return red_first ? _mm_or_si128(red_and_blue(pixels), green) : pixels;
}

static inline __m128i expand_grey(__m128i bytes)
{
    __m128i twice = _mm_unpacklo_epi8(bytes, bytes);
    return _mm_unpacklo_epi16(twice, twice);
}

static inline __m128i expand_rgb565(__m128i words)
{
    /* With each word twice, blue is taken from the lower copy and red from the upper. One product
     * then widens both, and another green. */
    __m128i twice = _mm_unpacklo_epi16(words, words);
    __m128i rb = _mm_mullo_epi16(_mm_and_si128(twice, _mm_set1_epi32((int)0xf800001f)),
                                 _mm_set1_epi32(0x00010800));
    __m128i green = _mm_and_si128(twice, _mm_set1_epi32(0x07e0));
    return _mm_or_si128(_mm_mulhi_epu16(rb, _mm_set1_epi16(0x0108)),
                        _mm_slli_epi16(_mm_mulhi_epu16(green, _mm_set1_epi16(0x2080)), 8));
}

/* Converts the first four texels of 16 bytes. */
TEXELS_INLINE __m128i convert_four(__m128i bytes, enum image_format format)
{
    if (image_format_is_straight(format))
        return premultiply(bytes, format == IMAGE_RGBA);
    return make_opaque(format == IMAGE_XRGB     ? bytes
                       : format == IMAGE_GREY   ? expand_grey(bytes)
                       : format == IMAGE_RGB565 ? expand_rgb565(bytes)
                                                : expand_triples(bytes, format == IMAGE_RGB));
}

TEXELS_INLINE void convert(uint32_t *to, int32_t count, const uint8_t *from,
                           enum image_format format)
{
    /* A load reads 16 bytes, however few of them four texels take. */
    int32_t size = (int32_t)texel_size(format), least = (16 + size - 1) / size;
    for (; count >= least; count -= 4, to += 4, from += 4 * size)
        store(to, convert_four(load(from), format));
    texels_portable.convert[format](to, count, from);
}

TEXELS_DEFINE_CONVERTERS

static inline void add_words(uint32_t *sums, __m128i words)
{
    __m128i zero = _mm_setzero_si128();
    store(sums, _mm_add_epi32(load(sums), _mm_unpacklo_epi16(words, zero)));
    store(sums + 4, _mm_add_epi32(load(sums + 4), _mm_unpackhi_epi16(words, zero)));
}

static void add(uint32_t *sums, int32_t count, const uint8_t *from, uint32_t weight)
{
    __m128i weights = _mm_set1_epi16((short)weight);
    for (; count >= 16; count -= 16, sums += 16, from += 16) {
        __m128i bytes = load(from);
        add_words(sums, _mm_mullo_epi16(widen_low(bytes), weights));
        add_words(sums + 8, _mm_mullo_epi16(widen_high(bytes), weights));
    }
    texels_portable.add(sums, count, from, weight);
}

/* Four sums to four bytes. */
static inline uint32_t divide_four(__m128i sums, uint32_t scale)
{
    __m128i scales = _mm_set1_epi32((int)scale), half = _mm_set1_epi64x(0x40000000);
    __m128i even = _mm_add_epi64(_mm_mul_epu32(sums, scales), half);
    __m128i odd = _mm_add_epi64(_mm_mul_epu32(_mm_srli_epi64(sums, 32), scales), half);
    __m128i words =
        _mm_or_si128(_mm_srli_epi64(even, 31), _mm_slli_epi64(_mm_srli_epi64(odd, 31), 32));
    words = _mm_packs_epi32(words, words);
    return (uint32_t)_mm_cvtsi128_si32(_mm_packus_epi16(words, words));
}

static void divide(uint8_t *to, int32_t count, const uint32_t *sums, uint32_t scale)
{
    for (; count >= 4; count -= 4, to += 4, sums += 4) {
        uint32_t bytes = divide_four(load(sums), scale);
        memcpy(to, &bytes, sizeof bytes);
    }
    texels_portable.divide(to, count, sums, scale);
}

static inline __m128i load_channels(uint32_t texel)
{
    return _mm_unpacklo_epi16(widen_low(_mm_cvtsi32_si128((int)texel)), _mm_setzero_si128());
}

/* Sums whole texels, then takes off the parts of the first and last that lie outside. */
static void shrink(uint32_t *to, int32_t count, const uint32_t *row, const struct window *windows)
{
    for (int32_t i = 0; i < count; i++) {
        struct window window = windows[i];
        uint32_t texel = window_first(window), last = window_last(window);
        __m128i head = load_channels(row[texel]), tail = head, sums = head;
        while (texel < last) {
            tail = load_channels(row[++texel]);
            sums = _mm_add_epi32(sums, tail);
        }
        __m128i outside = _mm_set1_epi32((int)((window.from & 255) | (-window.to & 255) << 16));
        outside = _mm_madd_epi16(_mm_or_si128(head, _mm_slli_epi32(tail, 16)), outside);
        to[i] = divide_four(_mm_sub_epi32(_mm_slli_epi32(sums, 8), outside), window.scale);
    }
}

const struct texel_kernels texels_sse2 = {
    TEXELS_CONVERTERS,
    add,
    divide,
    shrink,
};
