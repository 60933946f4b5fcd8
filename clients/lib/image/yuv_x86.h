/* The loop that SSE2 and AVX2 share. A tier defines `vec`, the macros OP and BITS that name its
 * intrinsics, and the three functions below. Each 16-bit lane holds a pair of pixels. */
#pragma once

#include "yuv_kernels.h"

#define KERNEL static inline __attribute__((always_inline))

/* Loads half a vector of bytes, each into the high byte of a lane. */
KERNEL vec load_high(const uint8_t *from);

/* Packs the lanes of two vectors to bytes, in order. */
KERNEL vec pack_in_order(vec first, vec second);

/* Stores pixels as unpacking leaves them: each vector has four from each 128 bits of the source. */
KERNEL void store_pixels(uint32_t *to, vec a, vec b, vec c, vec d);

KERNEL vec load(const uint8_t *from)
{
    return BITS(loadu)((const vec *)from);
}

KERNEL vec high_bytes(vec lanes)
{
    return BITS(and)(lanes, OP(set1_epi16)(-256));
}

KERNEL vec term(vec chroma, int16_t factor)
{
    return OP(mulhi_epi16)(chroma, OP(set1_epi16)(factor));
}

/* The bytes of the even pixels, then those of the odd ones. */
KERNEL vec channel(vec even, vec odd, vec chroma)
{
    return OP(packus_epi16)(OP(srai_epi16)(OP(add_epi16)(even, chroma), YUV_FRACTION),
                            OP(srai_epi16)(OP(add_epi16)(odd, chroma), YUV_FRACTION));
}

/* `u` and `v` have their samples in the high bytes. */
KERNEL void convert(uint32_t *to, vec y, vec u, vec v, struct yuv_matrix m)
{
    vec gain = OP(set1_epi16)(m.y), bias = OP(set1_epi16)(m.bias);
    vec even = OP(add_epi16)(OP(mulhi_epu16)(OP(slli_epi16)(y, 8), gain), bias);
    vec odd = OP(add_epi16)(OP(mulhi_epu16)(high_bytes(y), gain), bias);
    u = BITS(xor)(u, OP(set1_epi16)(INT16_MIN));
    v = BITS(xor)(v, OP(set1_epi16)(INT16_MIN));
    vec red = channel(even, odd, term(v, m.red_v));
    vec green = channel(even, odd, OP(add_epi16)(term(u, m.green_u), term(v, m.green_v)));
    vec blue = channel(even, odd, term(u, m.blue_u));
    vec alpha = OP(set1_epi8)(-1);

    vec even_bg = OP(unpacklo_epi8)(blue, green), odd_bg = OP(unpackhi_epi8)(blue, green);
    vec even_ra = OP(unpacklo_epi8)(red, alpha), odd_ra = OP(unpackhi_epi8)(red, alpha);
    vec even0 = OP(unpacklo_epi16)(even_bg, even_ra), even1 = OP(unpackhi_epi16)(even_bg, even_ra);
    vec odd0 = OP(unpacklo_epi16)(odd_bg, odd_ra), odd1 = OP(unpackhi_epi16)(odd_bg, odd_ra);
    store_pixels(to, OP(unpacklo_epi32)(even0, odd0), OP(unpackhi_epi32)(even0, odd0),
                 OP(unpacklo_epi32)(even1, odd1), OP(unpackhi_epi32)(even1, odd1));
}

KERNEL void convert_pairs(uint32_t *to, vec y, vec uv, struct yuv_matrix m)
{
    convert(to, y, OP(slli_epi16)(uv, 8), high_bytes(uv), m);
}

KERNEL void convert_yuyv(uint32_t *to, const uint8_t *from, struct yuv_matrix m)
{
    vec first = load(from), second = load(from + sizeof(vec)), low = OP(set1_epi16)(255);
    convert_pairs(to, pack_in_order(BITS(and)(first, low), BITS(and)(second, low)),
                  pack_in_order(OP(srli_epi16)(first, 8), OP(srli_epi16)(second, 8)), m);
}

KERNEL ptrdiff_t convert_row(const struct yuv_row *given, ptrdiff_t x)
{
    const struct yuv_row row = *given;
    const ptrdiff_t step = sizeof(vec), last = row.width - step;
    if (row.layout == YUV_NV12)
        for (; x <= last; x += step)
            convert_pairs(row.to + x, load(row.planes[0] + x), load(row.planes[1] + x), row.matrix);
    else if (row.layout == YUV_I420)
        for (; x <= last; x += step)
            convert(row.to + x, load(row.planes[0] + x), load_high(row.planes[1] + (x >> 1)),
                    load_high(row.planes[2] + (x >> 1)), row.matrix);
    else
        for (; x <= last; x += step)
            convert_yuyv(row.to + x, row.planes[0] + 2 * x, row.matrix);
    return x;
}
