/* The sampler, four pixels at a time, in the NEON that ARMv7 and AArch64 share. */
#include <arm_neon.h>
#include <math.h>

#define SAMPLER_TIER sampler_neon

enum {
    LANES = 4
};

#include "raster/paint/sampler_kernels.h"

SAMPLER_INLINE struct pairs pairs_at(const uint32_t *texels, const uint32_t *offsets)
{
    uint32x4x2_t split =
        vuzpq_u32(vcombine_u32(vld1_u32(texels + offsets[0]), vld1_u32(texels + offsets[1])),
                  vcombine_u32(vld1_u32(texels + offsets[2]), vld1_u32(texels + offsets[3])));
    return (struct pairs){(words)split.val[0], (words)split.val[1]};
}

SAMPLER_INLINE struct pairs pairs_along(const uint32_t *row, const uint32_t *positions)
{
    return pairs_one_by_one(row, positions);
}

/* The difference may wrap in 16 bits, but the whole sum fits. */
SAMPLER_INLINE uint8x8_t mix_two(uint8x8_t a, uint8x8_t b, uint16x8_t weights)
{
    return vrshrn_n_u16(vmlaq_u16(vshll_n_u8(a, 8), vsubl_u8(b, a), weights), 8);
}

SAMPLER_INLINE words words_mix(words a, words b, words weights)
{
    uint32x4_t both = vsliq_n_u32((uint32x4_t)weights, (uint32x4_t)weights, 16);
    uint32x4x2_t spread = vzipq_u32(both, both);
    uint8x16_t from = (uint8x16_t)a, to = (uint8x16_t)b;
    return (words)vcombine_u8(
        mix_two(vget_low_u8(from), vget_low_u8(to), vreinterpretq_u16_u32(spread.val[0])),
        mix_two(vget_high_u8(from), vget_high_u8(to), vreinterpretq_u16_u32(spread.val[1])));
}

SAMPLER_INLINE ints ints_clamp(ints values, int32_t low, int32_t high)
{
    return (ints)vminq_s32(vmaxq_s32((int32x4_t)values, vdupq_n_s32(low)), vdupq_n_s32(high));
}

SAMPLER_INLINE floats floats_clamp(floats values, float high)
{
    return (floats)vminq_f32(vmaxq_f32((float32x4_t)values, vdupq_n_f32(0)), vdupq_n_f32(high));
}

/* ARMv7's vector root is only an estimate. */
SAMPLER_INLINE floats floats_root(floats values)
{
#ifdef __aarch64__
    return (floats)vsqrtq_f32((float32x4_t)values);
#else
    return (floats){sqrtf(values[0]), sqrtf(values[1]), sqrtf(values[2]), sqrtf(values[3])};
#endif
}
