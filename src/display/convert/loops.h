/* The loops that all tiers share. A tier defines PACK_STEP and SQUARE, includes this file, and
 * supplies pack_step and transpose_square; what is left at the edges goes pixel by pixel. */
#pragma once

#include <endian.h>
#include <string.h>

#include "display/convert/kernels.h"

#define KERNEL static inline __attribute__((always_inline))

/* Constants once inlined, so that each style gets a loop with no branch in it. */
struct style {
    enum packing packing;
    bool swapped, mirrored;
    bool streamed; /* the exception: a branch on it costs less than twice the code */
};

/* PACK_STEP pixels from `from` upwards, the last one first if mirrored. */
KERNEL void pack_step(uint8_t *to, const uint32_t *from, const uint32_t *bias, struct style style);

/* SQUARE by SQUARE pixels. */
KERNEL void transpose_square(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                             ptrdiff_t from_stride);

KERNEL int packed_size(struct style style)
{
    return style.packing == PACK_32 ? 4 : style.packing == PACK_24 ? 3 : 2;
}

KERNEL void pack_pixel(uint8_t *to, uint32_t pixel, uint32_t bias, struct style style)
{
    if (style.swapped)
        pixel = (pixel & 0xff00) | (pixel >> 16 & 0xff) | (pixel & 0xff) << 16;
    /* Scaling to 248 or 252 leaves room for the bias, and a colour that the panel has stays flat.
     */
    if (style.packing == PACK_16_DITHERED)
        pixel += bias - ((pixel >> 5 & 0x070007) | (pixel >> 6 & 0x0300));
    if (packed_size(style) == 2)
        pixel = (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
    uint32_t bytes = htole32(pixel | 0xff000000);
    memcpy(to, &bytes, packed_size(style));
}

KERNEL void pack_styled(const struct rows *rows, struct style style)
{
    const int32_t width = rows->width, size = packed_size(style);
    for (int32_t y = 0; y < rows->height; y++) {
        uint8_t *to = rows->to + y * rows->pitch;
        const uint32_t *from = rows->from + y * rows->stride;
        uint32_t bias[4];
        memcpy(bias, rows->bias[y & 3], sizeof bias);
        ptrdiff_t x = 0;
        for (; x + PACK_STEP <= width; x += PACK_STEP)
            pack_step(to + x * size, from + (style.mirrored ? 1 - PACK_STEP - x : x), bias, style);
        for (; x < width; x++)
            pack_pixel(to + x * size, from[style.mirrored ? -x : x], bias[x & 3], style);
    }
}

KERNEL void pack_as(const struct rows *rows, enum packing packing)
{
    if (rows->swapped && rows->mirrored)
        pack_styled(rows, (struct style){packing, true, true, rows->streamed});
    else if (rows->swapped)
        pack_styled(rows, (struct style){packing, true, false, rows->streamed});
    else if (rows->mirrored)
        pack_styled(rows, (struct style){packing, false, true, rows->streamed});
    else
        pack_styled(rows, (struct style){packing, false, false, rows->streamed});
}

static void pack(const struct rows *rows)
{
    if (rows->packing == PACK_32)
        pack_as(rows, PACK_32);
    else if (rows->packing == PACK_24)
        pack_as(rows, PACK_24);
    else if (rows->packing == PACK_16)
        pack_as(rows, PACK_16);
    else
        pack_as(rows, PACK_16_DITHERED);
}

static void transpose(const struct transposition *given)
{
    const struct transposition job = *given;
    const int32_t whole_x = job.width / SQUARE * SQUARE, whole_y = job.height / SQUARE * SQUARE;
    for (int32_t x = 0; x < whole_x; x += SQUARE) {
/* A cache line from each of many rows is no pattern that a CPU foresees. */
#pragma GCC unroll 8
        for (int i = 0; i < SQUARE; i++)
            __builtin_prefetch(job.from + (x + i) * job.from_stride + job.ahead, 0, 2);
        for (int32_t y = 0; y < whole_y; y += SQUARE)
            transpose_square(job.to + y * job.to_stride + x, job.to_stride,
                             job.from + x * job.from_stride + y, job.from_stride);
    }
    for (int32_t y = 0; y < job.height; y++)
        for (int32_t x = y < whole_y ? whole_x : 0; x < job.width; x++)
            job.to[y * job.to_stride + x] = job.from[x * job.from_stride + y];
}
