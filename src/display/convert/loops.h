/* The loops that all SIMD tiers share. A tier defines PACK_STEP and SQUARE, includes this file, and
 * implements pack_step and transpose_square. Where it can, the last step of a row overlaps the one
 * before it. Otherwise the pixels that are left over are done one by one. */
#pragma once

#include <endian.h>
#include <string.h>

#include "base/box.h"
#include "display/convert/kernels.h"

#define KERNEL static inline __attribute__((always_inline))

/* These are compile-time constants after inlining, so each variant gets a loop without branches. */
struct variant {
    enum packing packing;
    bool swapped, mirrored;
    bool streamed; /* tested at run time, which is cheaper than doubling the code */
};

/* Packs the PACK_STEP pixels that start at `from`, in reverse order if mirrored. */
KERNEL void pack_step(uint8_t *to, const uint32_t *from, const uint32_t *bias,
                      struct variant variant);

/* Transposes a block of SQUARE by SQUARE pixels. */
KERNEL void transpose_square(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                             ptrdiff_t from_stride);

KERNEL int packed_size(struct variant variant)
{
    return variant.packing == PACK_32 ? 4 : variant.packing == PACK_24 ? 3 : 2;
}

KERNEL void pack_pixel(uint8_t *to, uint32_t pixel, uint32_t bias, struct variant variant)
{
    if (variant.swapped)
        pixel = (pixel & 0xff00) | (pixel >> 16 & 0xff) | (pixel & 0xff) << 16;
    /* Each channel is first scaled to at most 248 (green: 252). The bias then cannot overflow, and
     * a colour that 16 bits represent exactly gets no dither pattern. */
    if (variant.packing == PACK_16_DITHERED)
        pixel += bias - ((pixel >> 5 & 0x070007) | (pixel >> 6 & 0x0300));
    if (packed_size(variant) == 2)
        pixel = (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
    uint32_t bytes = htole32(pixel | 0xff000000);
    memcpy(to, &bytes, packed_size(variant));
}

KERNEL void pack_variant(const struct rows *rows, struct variant variant)
{
    const int32_t width = rows->width, size = packed_size(variant);
    for (int32_t y = 0; y < rows->height; y++) {
        uint8_t *to = rows->to + y * rows->pitch;
        const uint32_t *from = rows->from + y * rows->stride;
        uint32_t bias[4];
        memcpy(bias, rows->bias[y & 3], sizeof bias);
        ptrdiff_t x = 0;
        for (; x + PACK_STEP <= width; x += PACK_STEP)
            pack_step(to + x * size, from + (variant.mirrored ? 1 - PACK_STEP - x : x), bias,
                      variant);
        if (x < width && x > 0 && variant.packing != PACK_16_DITHERED) {
            x = width - PACK_STEP;
            pack_step(to + x * size, from + (variant.mirrored ? 1 - PACK_STEP - x : x), bias,
                      variant);
            continue;
        }
        for (; x < width; x++)
            pack_pixel(to + x * size, from[variant.mirrored ? -x : x], bias[x & 3], variant);
    }
}

KERNEL void pack_as(const struct rows *rows, enum packing packing)
{
    if (rows->swapped && rows->mirrored)
        pack_variant(rows, (struct variant){packing, true, true, rows->streamed});
    else if (rows->swapped)
        pack_variant(rows, (struct variant){packing, true, false, rows->streamed});
    else if (rows->mirrored)
        pack_variant(rows, (struct variant){packing, false, true, rows->streamed});
    else
        pack_variant(rows, (struct variant){packing, false, false, rows->streamed});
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
    if (job.width < SQUARE || job.height < SQUARE) {
        for (int32_t y = 0; y < job.height; y++)
            for (int32_t x = 0; x < job.width; x++)
                job.to[y * job.to_stride + x] = job.from[x * job.from_stride + y];
        return;
    }
    for (int32_t column = 0; column < job.width; column += SQUARE) {
        const int32_t x = min32(column, job.width - SQUARE);
/* The hardware prefetcher does not predict reads of one cache line from each of many rows. */
#pragma GCC unroll 8
        for (int i = 0; i < SQUARE; i++)
            __builtin_prefetch(job.from + (x + i) * job.from_stride + job.ahead, 0, 2);
        for (int32_t row = 0; row < job.height; row += SQUARE) {
            const int32_t y = min32(row, job.height - SQUARE);
            transpose_square(job.to + y * job.to_stride + x, job.to_stride,
                             job.from + x * job.from_stride + y, job.from_stride);
        }
    }
}
