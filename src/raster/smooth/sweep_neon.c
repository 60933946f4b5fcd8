/* The sweep, eight pixels at a time, in the NEON that ARMv7 and AArch64 share. */
#include <arm_neon.h>
#include <string.h>

#include "raster/smooth/sweep.h"

#define SWEEP_TIER sweep_neon

enum {
    LANES = 8
};
typedef int32x4_t total; /* in every lane */
typedef uint8x8_t cover;

#include "raster/smooth/sweep_lanes.h"

typedef struct {
    uint8x8x4_t channels; /* blue, green, red, alpha */
    uint32x4_t whole;
} solid_color;

static inline total total_zero(void)
{
    return vdupq_n_s32(0);
}

static inline uint32_t total_value(total sum)
{
    return (uint32_t)vgetq_lane_s32(sum, 0);
}

/* Unsigned, because the sums may wrap. */
static inline int32x4_t wrapping_add(int32x4_t a, int32x4_t b)
{
    return vreinterpretq_s32_u32(vaddq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)));
}

static inline uint16x4_t read_four(int32_t *cells, total *sum, int fold)
{
    int32x4_t zero = vdupq_n_s32(0), sums = vld1q_s32(cells);
    vst1q_s32(cells, zero);
    sums = wrapping_add(sums, vextq_s32(zero, sums, 3));
    sums = wrapping_add(wrapping_add(sums, vextq_s32(zero, sums, 2)), *sum);
    *sum = vdupq_lane_s32(vget_high_s32(sums), 1);

    sums = vshlq_s32(vshlq_s32(sums, vdupq_n_s32(fold)), vdupq_n_s32(-fold));
    uint32x4_t areas = vreinterpretq_u32_s32(vabsq_s32(sums));
    return vqrshrn_n_u32(vsubq_u32(areas, vshrq_n_u32(areas, 8)), 8);
}

static inline cover cover_read(int32_t *cells, total *sum, int fold)
{
    uint16x4_t first = read_four(cells, sum, fold);
    return vqmovn_u16(vcombine_u16(first, read_four(cells + 4, sum, fold)));
}

static inline cover cover_of(const int_lanes *levels)
{
    uint32x4_t halves[2];
    memcpy(halves, levels, sizeof halves);
    return vmovn_u16(vcombine_u16(vmovn_u32(halves[0]), vmovn_u32(halves[1])));
}

static inline void cover_store(uint8_t *bytes, cover coverage)
{
    vst1_u8(bytes, coverage);
}

static inline solid_color solid_color_of(uint32_t color)
{
    return (solid_color){
        {{vdup_n_u8(color), vdup_n_u8(color >> 8), vdup_n_u8(color >> 16), vdup_n_u8(color >> 24)}},
        vdupq_n_u32(color)};
}

/* a * b / 255, rounded. */
static inline uint8x8_t scale(uint8x8_t a, uint8x8_t b)
{
    uint16x8_t product = vmull_u8(a, b);
    return vraddhn_u16(product, vrshrq_n_u16(product, 8));
}

static inline void solid_blend(const solid_color *color, uint32_t *to, cover coverage, bool opaque)
{
    const uint8x8_t *source = color->channels.val;
    uint8x8_t alpha = opaque ? coverage : scale(source[3], coverage),
              inverse_alpha = vmvn_u8(alpha);
    uint8x8x4_t pixels = vld4_u8((const uint8_t *)to);
    pixels.val[0] = vadd_u8(scale(source[0], coverage), scale(pixels.val[0], inverse_alpha));
    pixels.val[1] = vadd_u8(scale(source[1], coverage), scale(pixels.val[1], inverse_alpha));
    pixels.val[2] = vadd_u8(scale(source[2], coverage), scale(pixels.val[2], inverse_alpha));
    pixels.val[3] = vadd_u8(alpha, scale(pixels.val[3], inverse_alpha));
    vst4_u8((uint8_t *)to, pixels);
}

static inline void solid_fill(const solid_color *color, uint32_t *to)
{
    vst1q_u32(to, color->whole);
    vst1q_u32(to + 4, color->whole);
}

#include "raster/smooth/sweep_kernels.h"
