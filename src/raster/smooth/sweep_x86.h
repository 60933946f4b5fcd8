/* Code that the SSE2 and AVX2 sweeps share. Coverage fills both 16-bit halves of a pixel's lane,
 * and the running sum fills every lane. */
#pragma once

#include "raster/smooth/sweep.h"
#include "raster/smooth/sweep_lanes.h"
#include "raster/span/vector_x86.h"

#define SWEEP_HAS_MARKS_TAKE

typedef vec total, cover;

typedef struct {
    vec whole, red_blue, alpha_green;
} solid_color;

static inline total total_zero(void)
{
    return vec_splat(0);
}

static inline uint32_t total_value(total sum)
{
    return (uint32_t)sum[0];
}

/* The running sums within each group of four cells, which are cleared. */
static inline vec take_sums_of_four(int32_t *cells)
{
    vec sums = vec_load((const uint32_t *)cells);
    vec_store((uint32_t *)cells, vec_splat(0));
    sums = X86(add_epi32)(sums, X86_WHOLE(slli)(sums, 4));
    return X86(add_epi32)(sums, X86_WHOLE(slli)(sums, 8));
}

/* Areas times 255 / CELL_FULL, rounded, and not yet capped. */
static inline vec levels_of(vec areas)
{
    vec scaled = X86(sub_epi32)(areas, X86(srli_epi32)(areas, 8));
    return X86(srli_epi32)(X86(add_epi32)(scaled, vec_splat(128)), 8);
}

static inline cover cover_of(const int_lanes *levels)
{
    return (vec)(*levels | *levels << 16);
}

static inline uint64_t marks_take(uint8_t *marks)
{
    uint64_t bits = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < 64; i += sizeof(vec)) {
        bits |= (uint64_t)(uint32_t)X86(movemask_epi8)(vec_load((void *)(marks + i))) << i;
        vec_store((void *)(marks + i), vec_splat(0));
    }
    return bits;
}

static inline solid_color solid_color_of(uint32_t color)
{
    return (solid_color){vec_splat(color), vec_splat(color & 0xff00ff),
                         vec_splat(color >> 8 & 0xff00ff)};
}

static inline void solid_blend(const solid_color *color, uint32_t *to, cover coverage, bool opaque)
{
    vec red_blue = scale_words(color->red_blue, coverage);
    vec alpha_green = scale_words(color->alpha_green, coverage);
    vec alpha = coverage;
    if (!opaque)
        alpha = X86(shufflehi_epi16)(X86(shufflelo_epi16)(alpha_green, 0xf5), 0xf5);
    vec under = vec_load(to), inverse_alpha = alpha ^ vec_factor(255);
    red_blue = X86(add_epi16)(red_blue, scale_words(under & vec_factor(255), inverse_alpha));
    alpha_green =
        X86(add_epi16)(alpha_green, scale_words(X86(srli_epi16)(under, 8), inverse_alpha));
    vec_store(to, red_blue | X86(slli_epi16)(alpha_green, 8));
}

static inline void solid_fill(const solid_color *color, uint32_t *to)
{
    vec_store(to, color->whole);
}
