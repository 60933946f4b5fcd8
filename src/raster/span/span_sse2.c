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

static inline vec vec_clearness(vec pixels)
{
    vec clearness = _mm_srli_epi32(~pixels, 24);
    return clearness | _mm_slli_epi32(clearness, 16);
}

static inline bool vec_is_zero(vec pixels)
{
    return _mm_movemask_epi8(_mm_cmpeq_epi8(pixels, _mm_setzero_si128())) == 0xffff;
}

static inline bool vec_is_opaque(vec pixels)
{
    return (_mm_movemask_epi8(_mm_cmpeq_epi8(pixels, vec_splat(~0U))) & 0x8888) == 0x8888;
}

#include "raster/span/vector_kernels.h"
