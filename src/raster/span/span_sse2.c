/* Four pixels at a time. A factor fills both 16-bit halves of its lane. */
#include <emmintrin.h>
#include <stdbool.h>
#include <stdint.h>

#define SPAN_TIER span_sse2
#define X86(operation) _mm_##operation
#define X86_WHOLE(operation) _mm_##operation##_si128

typedef __m128i vec;
enum {
    LANES = 4
};

#include "raster/span/vector_x86.h"

static inline vec vec_load_few(const uint32_t *from, int32_t count)
{
    return load_three(from, count);
}

static inline void vec_store_few(uint32_t *to, int32_t count, vec pixels)
{
    store_three(to, count, pixels);
}

static inline vec spread_bytes(uint32_t bytes)
{
    vec words = _mm_unpacklo_epi8(_mm_cvtsi32_si128(bytes), _mm_setzero_si128());
    return _mm_unpacklo_epi16(words, words);
}

static inline vec vec_coverage(const uint8_t *coverage)
{
    return spread_bytes(four_bytes(coverage));
}

static inline vec vec_coverage_few(const uint8_t *coverage, int32_t count)
{
    return spread_bytes(three_bytes(coverage, count));
}

static inline vec vec_inverse_alpha(vec pixels)
{
    vec inverse_alpha = _mm_srli_epi32(~pixels, 24);
    return inverse_alpha | _mm_slli_epi32(inverse_alpha, 16);
}

static inline bool vec_is_zero(vec pixels)
{
    return _mm_movemask_epi8(_mm_cmpeq_epi8(pixels, _mm_setzero_si128())) == 0xffff;
}

static inline bool vec_is_opaque(vec pixels)
{
    return (_mm_movemask_epi8(_mm_cmpeq_epi8(pixels, vec_splat(~0U))) & 0x8888) == 0x8888;
}

/* When all pixels share one factor, the division can be done in advance. As a 16-bit fraction,
 * inverse_alpha / 255 gives a product that is off by less than 1/510, and no quotient by 255 comes
 * that near to a half. So one multiplication gives the channel in 8.8 fixed point, and one addition
 * rounds it exactly and adds the colour. */
typedef struct {
    vec inverse_alpha, red_blue, alpha_green;
} tint;

static inline tint tint_of(uint32_t color)
{
    uint32_t inverse_alpha = 255 - (color >> 24);
    return (tint){
        vec_factor(inverse_alpha * 257 + (inverse_alpha >= 128 && inverse_alpha < 255)),
        vec_splat((color << 8 & 0xff00ff00) | 0x00800080),
        vec_splat((color & 0xff00ff00) | 0x00800080),
    };
}

static inline vec tint_over(const tint *color, vec under)
{
    vec high_bytes = vec_splat(0xff00ff00);
    vec red_blue = _mm_mulhi_epu16(_mm_slli_epi16(under, 8), color->inverse_alpha);
    vec alpha_green = _mm_mulhi_epu16(under & high_bytes, color->inverse_alpha);
    return _mm_srli_epi16(_mm_add_epi16(red_blue, color->red_blue), 8) |
           (_mm_add_epi16(alpha_green, color->alpha_green) & high_bytes);
}

#include "raster/span/vector_kernels.h"
