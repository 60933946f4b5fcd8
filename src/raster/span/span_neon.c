/* Four pixels at a time, in the NEON that ARMv7 and AArch64 share. A factor fills all four bytes of
 * its lane. */
#include "raster/span/few.h"

#include <arm_neon.h>
#include <stdbool.h>

#define SPAN_TIER span_neon

typedef uint32x4_t vec;
enum {
    LANES = 4
};

static inline vec vec_splat(uint32_t pixel)
{
    return vdupq_n_u32(pixel);
}

static inline vec vec_load(const uint32_t *from)
{
    return vld1q_u32(from);
}

static inline void vec_store(uint32_t *to, vec pixels)
{
    vst1q_u32(to, pixels);
}

/* ARM cores notice by themselves when whole lines are written, and then do not load them. */
static inline void vec_stream(uint32_t *to, vec pixels)
{
    vec_store(to, pixels);
}

static inline void vec_fence(void)
{
}

static inline vec vec_load_few(const uint32_t *from, int32_t count)
{
    vec pixels = vld1q_lane_u32(from + (count >> 1), vld1q_dup_u32(from), 1);
    return vld1q_lane_u32(from + count - 1, pixels, 2);
}

static inline void vec_store_few(uint32_t *to, int32_t count, vec pixels)
{
    vst1q_lane_u32(to, pixels, 0);
    vst1q_lane_u32(to + (count >> 1), pixels, 1);
    vst1q_lane_u32(to + count - 1, pixels, 2);
}

static inline vec vec_factor(uint32_t factor)
{
    return vec_splat(factor * 0x01010101);
}

static inline vec spread_bytes(uint32_t bytes)
{
    uint16x8_t words = vmovl_u8(vreinterpret_u8_u32(vdup_n_u32(bytes)));
    return vmulq_n_u32(vmovl_u16(vget_low_u16(words)), 0x01010101);
}

static inline vec vec_coverage(const uint8_t *coverage)
{
    return spread_bytes(four_bytes(coverage));
}

static inline vec vec_coverage_few(const uint8_t *coverage, int32_t count)
{
    return spread_bytes(three_bytes(coverage, count));
}

static inline vec vec_inverse_alpha(vec pixels)
{
    return vmulq_n_u32(vshrq_n_u32(vmvnq_u32(pixels), 24), 0x01010101);
}

/* x / 255, rounded, is (x + (x + 128 >> 8) + 128) >> 8. */
static inline uint8x8_t scale_bytes(uint32x2_t pixels, uint32x2_t factor)
{
    uint16x8_t product = vmull_u8(vreinterpret_u8_u32(pixels), vreinterpret_u8_u32(factor));
    return vraddhn_u16(product, vrshrq_n_u16(product, 8));
}

static inline vec vec_scale(vec pixels, vec factor)
{
    uint8x8_t low = scale_bytes(vget_low_u32(pixels), vget_low_u32(factor));
    uint8x8_t high = scale_bytes(vget_high_u32(pixels), vget_high_u32(factor));
    return vreinterpretq_u32_u8(vcombine_u8(low, high));
}

static inline vec vec_add(vec a, vec b)
{
    return vreinterpretq_u32_u8(vqaddq_u8(vreinterpretq_u8_u32(a), vreinterpretq_u8_u32(b)));
}

static inline bool vec_is_zero(vec pixels)
{
    uint32x2_t any = vorr_u32(vget_low_u32(pixels), vget_high_u32(pixels));
    return vget_lane_u32(vpmax_u32(any, any), 0) == 0;
}

static inline bool vec_is_opaque(vec pixels)
{
    uint32x2_t all = vand_u32(vget_low_u32(pixels), vget_high_u32(pixels));
    return vget_lane_u32(vpmin_u32(all, all), 0) >= 0xff000000;
}

typedef struct {
    vec color, inverse_alpha;
} tint;

static inline tint tint_of(uint32_t color)
{
    return (tint){vec_splat(color), vec_factor(255 - (color >> 24))};
}

static inline vec tint_over(const tint *color, vec under)
{
    return vec_add(color->color, vec_scale(under, color->inverse_alpha));
}

#include "raster/span/vector_kernels.h"
