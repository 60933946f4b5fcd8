/* The inner loops of image drawing. A texel is a pixel of the picture being drawn. Positions and
 * weights are in 256ths of a texel. Every tier gives the same result. */
#pragma once

#include <string.h>

#include "raster/color.h"
#include "raster/paint/image.h"

/* The stretch of a row or column that one pixel averages. */
struct window {
    uint32_t from, to; /* from < to */
    uint32_t scale;    /* texels_scale(to - from) */
};

struct texel_kernels {
    /* To premultiplied words, by enum image_format. Four-byte formats may convert in place. */
    void (*convert[4])(uint32_t *to, int32_t count, const uint8_t *from);
    /* to = a + (b - a) * weight / 256, byte by byte */
    void (*mix)(uint8_t *to, int32_t count, const uint8_t *a, const uint8_t *b, uint32_t weight);
    /* sums += from * weight; the weight is at most 256 */
    void (*add)(uint32_t *sums, int32_t count, const uint8_t *from, uint32_t weight);
    /* to = texels_divide(sums, scale) */
    void (*divide)(uint8_t *to, int32_t count, const uint32_t *sums, uint32_t scale);
    /* Each position's texel, mixed with the next one, which is always read. */
    void (*stretch)(uint32_t *to, int32_t count, const uint32_t *row, const uint32_t *positions);
    /* The average of each window. */
    void (*shrink)(uint32_t *to, int32_t count, const uint32_t *row, const struct window *windows);
};

extern const struct texel_kernels texels_portable, texels_sse2, texels_neon;

const struct texel_kernels *texels_for(enum simd_tier tier);

/* The conversion of IMAGE_ARGB, in every tier. */
void texels_copy(uint32_t *to, int32_t count, const uint8_t *from);

/* 1 / total, with 31 bits of fraction. */
static inline uint32_t texels_scale(uint32_t total)
{
    return total > 1 ? (0x80000000 + total / 2) / total : INT32_MAX;
}

static inline uint32_t texels_divide(uint32_t sum, uint32_t scale)
{
    return (uint32_t)(((uint64_t)sum * scale + 0x40000000) >> 31);
}

static inline uint32_t window_first(struct window window)
{
    return window.from >> 8;
}

static inline uint32_t window_last(struct window window)
{
    return (window.to - 1) >> 8;
}

/* How much of that texel lies in the window. */
static inline uint32_t window_weight(struct window window, uint32_t texel)
{
    return min32(window.to, texel * 256 + 256) - max32(window.from, texel * 256);
}

static inline size_t texel_size(enum image_format format)
{
    return format == IMAGE_RGB ? 3 : 4;
}

/* One texel, premultiplied. */
static inline uint32_t texel_read(const uint8_t *at, enum image_format format)
{
    if (format == IMAGE_ARGB || format == IMAGE_XRGB) {
        uint32_t word;
        memcpy(&word, at, sizeof word);
        return format == IMAGE_XRGB ? word | 0xff000000 : word;
    }
    uint32_t opaque = 0xff000000 | (uint32_t)at[0] << 16 | (uint32_t)at[1] << 8 | at[2];
    return format == IMAGE_RGB ? opaque : color_scale(opaque, at[3]);
}

/* Calls an inline function with the format as a constant last argument, so that each format gets a
 * loop of its own. */
#define TEXELS_BY_FORMAT(format, function, ...)                   \
    ((format) == IMAGE_ARGB   ? function(__VA_ARGS__, IMAGE_ARGB) \
     : (format) == IMAGE_XRGB ? function(__VA_ARGS__, IMAGE_XRGB) \
     : (format) == IMAGE_RGBA ? function(__VA_ARGS__, IMAGE_RGBA) \
                              : function(__VA_ARGS__, IMAGE_RGB))
#define TEXELS_INLINE static inline __attribute__((always_inline))
