#include "raster/paint/texels.h"

TEXELS_INLINE void convert(uint32_t *to, int32_t count, const uint8_t *from,
                           enum image_format format)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = texel_read(from + i * texel_size(format), format);
}

void texels_copy(uint32_t *to, int32_t count, const uint8_t *from)
{
    memmove(to, from, count * sizeof *to);
}

TEXELS_DEFINE_CONVERTERS

static void add(uint32_t *sums, int32_t count, const uint8_t *from, uint32_t weight)
{
    for (int32_t i = 0; i < count; i++)
        sums[i] += from[i] * weight;
}

static void divide(uint8_t *to, int32_t count, const uint32_t *sums, uint32_t scale)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = texels_divide(sums[i], scale);
}

static void shrink(uint32_t *to, int32_t count, const uint32_t *row, const struct window *windows)
{
    for (int32_t i = 0; i < count; i++) {
        struct window window = windows[i];
        uint32_t sums[4] = {0};
        for (uint32_t texel = window_first(window); texel <= window_last(window); texel++)
            add(sums, 4, (const uint8_t *)&row[texel], window_weight(window, texel));
        divide((uint8_t *)&to[i], 4, sums, window.scale);
    }
}

const struct texel_kernels texels_portable = {
    TEXELS_CONVERTERS,
    add,
    divide,
    shrink,
};

const struct texel_kernels *texels_for(enum simd_tier tier)
{
    switch (tier) {
#if HAVE_SSE2
    case SIMD_SSE2:
    case SIMD_AVX2:
        return &texels_sse2;
#endif
#if HAVE_NEON
    case SIMD_NEON:
        return &texels_neon;
#endif
    default:
        return &texels_portable;
    }
}
