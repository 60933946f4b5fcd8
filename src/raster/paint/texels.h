/* The inner loops that convert and average texels, which are the pixels of the picture being drawn.
 * Positions and weights are in 256ths of a texel. Every tier gives the same result. */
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
    void (*convert[IMAGE_FORMATS])(uint32_t *to, int32_t count, const uint8_t *from);
    /* sums += from * weight; the weight is at most 256 */
    void (*add)(uint32_t *sums, int32_t count, const uint8_t *from, uint32_t weight);
    /* to = texels_divide(sums, scale) */
    void (*divide)(uint8_t *to, int32_t count, const uint32_t *sums, uint32_t scale);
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

/* One texel, premultiplied. */
static inline uint32_t texel_read(const uint8_t *at, enum image_format format)
{
    if (image_format_is_words(format)) {
        uint32_t word;
        memcpy(&word, at, sizeof word);
        return format == IMAGE_XRGB ? word | 0xff000000 : word;
    }
    if (format == IMAGE_GREY)
        return 0xff000000 | at[0] * 0x010101U;
    if (format == IMAGE_RGB565) {
        /* Each channel's top bits are repeated below it, so that its largest value becomes 255. */
        uint16_t word;
        memcpy(&word, at, sizeof word);
        uint32_t high = (word & 0xf800U) << 8 | (word & 0x07e0U) << 5 | (word & 0x001fU) << 3;
        return 0xff000000 | high | (high >> 5 & 0x070007) | (high >> 6 & 0x000300);
    }
    int red = format == IMAGE_RGB || format == IMAGE_RGBA ? 0 : 2;
    uint32_t opaque = 0xff000000 | (uint32_t)at[red] << 16 | (uint32_t)at[1] << 8 | at[2 - red];
    return image_format_is_straight(format) ? color_scale(opaque, at[3]) : opaque;
}

/* Calls an inline function with the format as a constant last argument, so that each format gets a
 * loop of its own. */
#define TEXELS_BY_FORMAT(format, function, ...)                   \
    ((format) == IMAGE_ARGB   ? function(__VA_ARGS__, IMAGE_ARGB) \
     : (format) == IMAGE_XRGB ? function(__VA_ARGS__, IMAGE_XRGB) \
     : (format) == IMAGE_RGBA ? function(__VA_ARGS__, IMAGE_RGBA) \
     : (format) == IMAGE_RGB  ? function(__VA_ARGS__, IMAGE_RGB)  \
     : (format) == IMAGE_BGR  ? function(__VA_ARGS__, IMAGE_BGR)  \
     : (format) == IMAGE_BGRA ? function(__VA_ARGS__, IMAGE_BGRA) \
     : (format) == IMAGE_GREY ? function(__VA_ARGS__, IMAGE_GREY) \
                              : function(__VA_ARGS__, IMAGE_RGB565))
#define TEXELS_INLINE static inline __attribute__((always_inline))

/* Defines a tier's `convert` kernels from its inline function `convert(to, count, from, format)`.
 * TEXELS_CONVERTERS is the table of them. */
#define TEXELS_CONVERTER(name, format)                                 \
    static void name(uint32_t *to, int32_t count, const uint8_t *from) \
    {                                                                  \
        convert(to, count, from, format);                              \
    }
#define TEXELS_DEFINE_CONVERTERS               \
    TEXELS_CONVERTER(convert_xrgb, IMAGE_XRGB) \
    TEXELS_CONVERTER(convert_rgba, IMAGE_RGBA) \
    TEXELS_CONVERTER(convert_rgb, IMAGE_RGB)   \
    TEXELS_CONVERTER(convert_bgr, IMAGE_BGR)   \
    TEXELS_CONVERTER(convert_bgra, IMAGE_BGRA) \
    TEXELS_CONVERTER(convert_grey, IMAGE_GREY) \
    TEXELS_CONVERTER(convert_rgb565, IMAGE_RGB565)
#define TEXELS_CONVERTERS                                                                     \
    {                                                                                         \
        [IMAGE_ARGB] = texels_copy, [IMAGE_XRGB] = convert_xrgb, [IMAGE_RGBA] = convert_rgba, \
        [IMAGE_RGB] = convert_rgb, [IMAGE_BGR] = convert_bgr, [IMAGE_BGRA] = convert_bgra,    \
        [IMAGE_GREY] = convert_grey, [IMAGE_RGB565] = convert_rgb565,                         \
    }
