/* Uses only intrinsics that ARMv7 has too. Loads deinterleave the channels, and stores interleave
 * them again. */
#include <arm_neon.h>

enum {
    PACK_STEP = 16,
    SQUARE = 4
};

#include "display/convert/loops.h"

KERNEL uint8x16_t in_order(uint8x16_t channel, struct variant variant)
{
    if (!variant.mirrored)
        return channel;
    channel = vrev64q_u8(channel);
    return vextq_u8(channel, channel, 8);
}

/* Returns one channel of the four dither biases, repeated to fill 16 lanes. */
KERNEL uint8x16_t bias_channel(const uint32_t *bias, int shift)
{
    uint32_t four = (bias[0] >> shift & 0xff) | (bias[1] >> shift & 0xff) << 8 |
                    (bias[2] >> shift & 0xff) << 16 | (bias[3] >> shift & 0xff) << 24;
    return vreinterpretq_u8_u32(vdupq_n_u32(four));
}

KERNEL void pack_step(uint8_t *to, const uint32_t *from, const uint32_t *bias,
                      struct variant variant)
{
    if (variant.packing == PACK_32 && !variant.swapped && !variant.mirrored) {
#pragma GCC unroll 4
        for (int i = 0; i < PACK_STEP; i += 4)
            vst1q_u8(to + 4 * i,
                     vreinterpretq_u8_u32(vorrq_u32(vld1q_u32(from + i), vdupq_n_u32(0xff000000))));
        return;
    }
    uint8x16x4_t channels = vld4q_u8((const uint8_t *)from);
    uint8x16_t low = in_order(variant.swapped ? channels.val[2] : channels.val[0], variant);
    uint8x16_t green = in_order(channels.val[1], variant);
    uint8x16_t high = in_order(variant.swapped ? channels.val[0] : channels.val[2], variant);
    if (variant.packing == PACK_16_DITHERED) {
        low = vaddq_u8(vsubq_u8(low, vshrq_n_u8(low, 5)), bias_channel(bias, 0));
        green = vaddq_u8(vsubq_u8(green, vshrq_n_u8(green, 6)), bias_channel(bias, 8));
        high = vaddq_u8(vsubq_u8(high, vshrq_n_u8(high, 5)), bias_channel(bias, 0));
    }
    if (variant.packing == PACK_32) {
        uint8x16x4_t bytes = {{low, green, high, vdupq_n_u8(0xff)}};
        vst4q_u8(to, bytes);
    } else if (variant.packing == PACK_24) {
        uint8x16x3_t bytes = {{low, green, high}};
        vst3q_u8(to, bytes);
    } else {
        uint8x16x2_t bytes = {
            {vsriq_n_u8(vshlq_n_u8(green, 3), low, 3), vsriq_n_u8(high, green, 5)}};
        vst2q_u8(to, bytes);
    }
}

KERNEL void transpose_square(uint32_t *to, ptrdiff_t to_stride, const uint32_t *from,
                             ptrdiff_t from_stride)
{
    uint32x4x2_t top = vtrnq_u32(vld1q_u32(from), vld1q_u32(from + from_stride));
    uint32x4x2_t bottom =
        vtrnq_u32(vld1q_u32(from + 2 * from_stride), vld1q_u32(from + 3 * from_stride));
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        vst1q_u32(to + i * to_stride,
                  vcombine_u32(vget_low_u32(top.val[i]), vget_low_u32(bottom.val[i])));
        vst1q_u32(to + (i + 2) * to_stride,
                  vcombine_u32(vget_high_u32(top.val[i]), vget_high_u32(bottom.val[i])));
    }
}

const struct convert_kernels convert_neon = {pack, transpose, NULL};
