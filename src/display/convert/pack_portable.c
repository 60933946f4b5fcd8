enum {
    PACK_STEP = 4,
    SQUARE = 4
};

#include "display/convert/loops.h"

KERNEL void pack_step(uint8_t *to, const uint32_t *from, const uint32_t *bias,
                      struct variant variant)
{
    uint32_t pixels[PACK_STEP];
    memcpy(pixels, from, sizeof pixels);
#pragma GCC unroll 4
    for (int i = 0; i < PACK_STEP; i++)
        pack_pixel(to + i * packed_size(variant), pixels[variant.mirrored ? PACK_STEP - 1 - i : i],
                   bias[i], variant);
}

KERNEL void transpose_square(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                             ptrdiff_t from_stride)
{
    for (int y = 0; y < SQUARE; y++)
#pragma GCC unroll 4
        for (int x = 0; x < SQUARE; x++)
            to[y * to_stride + x] = from[x * from_stride + y];
}

const struct convert_kernels convert_portable = {pack, transpose, NULL};
