/* Eight pixels at a time. A factor fills both 16-bit halves of its lane. Four to seven pixels go as
 * two overlapping halves, since masked stores are slow on AMD's processors. */
#include <immintrin.h>
#include <stdbool.h>
#include <stdint.h>

#define SPAN_TIER span_avx2
#define X86(operation) _mm256_##operation
#define X86_WHOLE(operation) _mm256_##operation##_si256

typedef __m256i vec;
enum {
    LANES = 8
};

#include "raster/span/vector_x86.h"

static inline vec vec_load_few(const uint32_t *from, int32_t count)
{
    if (count < 4)
        return _mm256_zextsi128_si256(load_three(from, count));
    return _mm256_loadu2_m128i((const void *)(from + count - 4), (const void *)from);
}

static inline void vec_store_few(uint32_t *to, int32_t count, vec pixels)
{
    if (count < 4)
        store_three(to, count, _mm256_castsi256_si128(pixels));
    else
        _mm256_storeu2_m128i((void *)(to + count - 4), (void *)to, pixels);
}

/* Byte `first` of each lane as a factor. */
static inline vec spread_byte(vec pixels, uint32_t first)
{
    vec lanes = _mm256_setr_epi32(0, 0x40004, 0x80008, 0xc000c, 0, 0x40004, 0x80008, 0xc000c);
    return _mm256_shuffle_epi8(pixels, lanes | vec_factor(0x8000 | first));
}

static inline vec vec_coverage(const uint8_t *coverage)
{
    return spread_byte(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)coverage)), 0);
}

static inline vec vec_coverage_few(const uint8_t *coverage, int32_t count)
{
    __m128i bytes =
        count < 4 ? _mm_cvtsi32_si128(three_bytes(coverage, count))
                  : _mm_setr_epi32(four_bytes(coverage), four_bytes(coverage + count - 4), 0, 0);
    return spread_byte(_mm256_cvtepu8_epi32(bytes), 0);
}

static inline vec vec_inverse_alpha(vec pixels)
{
    return spread_byte(~pixels, 3);
}

static inline bool vec_is_zero(vec pixels)
{
    return _mm256_testz_si256(pixels, pixels);
}

static inline bool vec_is_opaque(vec pixels)
{
    return _mm256_testc_si256(pixels, vec_splat(0xff000000));
}

/* When all pixels share one factor, a single rounding multiplication by inverse_alpha / 255, as a
 * 15-bit fraction, is enough. For a few factors the nearest fraction rounds some channel wrongly,
 * and the fraction next to it is used instead. The tests try every factor with every channel
 * value. */
typedef struct {
    vec color, inverse_alpha;
} tint;

static inline tint tint_of(uint32_t color)
{
    static const int8_t nudge[256] = {
        [11] = -1, [19] = -1, [23] = -1,  [29] = -1, [41] = -1, [43] = -1, [47] = -1,  [59] = -1,
        [61] = -1, [67] = -1, [103] = -1, [152] = 1, [188] = 1, [194] = 1, [196] = 1,  [208] = 1,
        [212] = 1, [214] = 1, [226] = 1,  [232] = 1, [236] = 1, [244] = 1, [255] = -1,
    };
    int32_t inverse_alpha = 255 - (color >> 24);
    return (tint){vec_splat(color),
                  vec_factor((inverse_alpha * 257 + 1) / 2 + nudge[inverse_alpha])};
}

static inline vec tint_over(const tint *color, vec under)
{
    vec zero = _mm256_setzero_si256();
    vec low = _mm256_mulhrs_epi16(_mm256_unpacklo_epi8(under, zero), color->inverse_alpha);
    vec high = _mm256_mulhrs_epi16(_mm256_unpackhi_epi8(under, zero), color->inverse_alpha);
    return _mm256_add_epi8(_mm256_packus_epi16(low, high), color->color);
}

#include "raster/span/vector_kernels.h"
