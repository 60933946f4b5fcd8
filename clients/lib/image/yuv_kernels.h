/* The loops that convert a row of YUV to XRGB. Every tier gives the same pixels.
 *
 * They work in 16 bits, with YUV_FRACTION bits after the point. A term is (sample * factor) >> 8,
 * where the sample is Y, U - 128 or V - 128. A channel is the sum of its terms and the bias,
 * shifted down and clamped. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    YUV_FRACTION = 5
};

/* The factors are in units of 1 / (256 << YUV_FRACTION). */
struct yuv_matrix {
    int16_t y, red_v, green_u, green_v, blue_u;
    int16_t bias;
};

/* In the order of enum rd_yuv_format. */
enum yuv_layout {
    YUV_NV12,
    YUV_I420,
    YUV_YUYV
};

struct yuv_row {
    enum yuv_layout layout;
    const uint8_t *planes[3]; /* the start of the row in each plane that the layout has */
    uint32_t *to;
    ptrdiff_t width;
    struct yuv_matrix matrix;
};

/* Converts the row from the even column `x`, as far as the tier's steps fit. Returns the first
 * column that is left, which for yuv_row_portable is the width. */
typedef ptrdiff_t yuv_kernel(const struct yuv_row *row, ptrdiff_t x);

yuv_kernel yuv_row_portable, yuv_row_sse2, yuv_row_avx2, yuv_row_neon;
