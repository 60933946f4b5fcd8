/* The filters, eight bytes at a time, in the NEON that ARMv7 and AArch64 share. */
#include <arm_neon.h>

#define FILTER_TIER filter_neon
#define LANES 8

#include "raster/paint/filter_kernels.h"

FILTER_INLINE shorts bytes_load(const uint8_t *from)
{
    return (shorts)vmovl_u8(vld1_u8(from));
}

FILTER_INLINE void bytes_store(uint8_t *to, struct sums sums)
{
    vst1_u8(to, vmovn_u16(vcombine_u16(vmovn_u32((uint32x4_t)sums.low),
                                       vmovn_u32((uint32x4_t)sums.high))));
}

FILTER_INLINE half_sums weigh_half(int16x4_t a, int16x4_t b, const int16_t *weights)
{
    return (half_sums)vmlal_n_s16(vmull_n_s16(a, weights[0]), b, weights[1]);
}

FILTER_INLINE struct sums weigh(shorts a, shorts b, const int16_t *weights)
{
    int16x8_t x = (int16x8_t)a, y = (int16x8_t)b;
    return (struct sums){weigh_half(vget_low_s16(x), vget_low_s16(y), weights),
                         weigh_half(vget_high_s16(x), vget_high_s16(y), weights)};
}

FILTER_INLINE block_row interleave(block_row a, block_row b, int half, int32_t depth)
{
    if (depth == 1)
        return (block_row)vzipq_u8((uint8x16_t)a, (uint8x16_t)b).val[half];
    return (block_row)vzipq_u32((uint32x4_t)a, (uint32x4_t)b).val[half];
}
