/* The texel kernels in NEON. They handle whole vectors, and pass the rest of a run to the portable
 * kernel. */
#include <arm_neon.h>

#include "raster/paint/texels.h"

static inline uint8x8_t times_alpha(uint8x8_t channel, uint8x8_t alpha)
{
    uint16x8_t product = vmull_u8(channel, alpha);
    return vraddhn_u16(product, vrshrq_n_u16(product, 8));
}

/* Loads eight texels, as one vector for each of their bytes. A missing fourth byte is 255. */
TEXELS_INLINE uint8x8x4_t load_eight(const uint8_t *from, enum image_format format)
{
    uint8x8_t opaque = vdup_n_u8(255);
    if (format == IMAGE_GREY) {
        uint8x8_t grey = vld1_u8(from);
        return (uint8x8x4_t){{grey, grey, grey, opaque}};
    }
    if (format == IMAGE_RGB565) {
        uint16x8_t words = vreinterpretq_u16_u8(vld1q_u8(from));
        uint8x8_t red = vshrn_n_u16(words, 8), green = vshrn_n_u16(words, 3);
        uint8x8_t blue = vmovn_u16(vshlq_n_u16(words, 3));
        return (uint8x8x4_t){
            {vsri_n_u8(blue, blue, 5), vsri_n_u8(green, green, 6), vsri_n_u8(red, red, 5), opaque}};
    }
    if (texel_size(format) == 3) {
        uint8x8x3_t bytes = vld3_u8(from);
        return (uint8x8x4_t){{bytes.val[0], bytes.val[1], bytes.val[2], opaque}};
    }
    return vld4_u8(from);
}

TEXELS_INLINE void convert(uint32_t *to, int32_t count, const uint8_t *from,
                           enum image_format format)
{
    for (; format == IMAGE_XRGB && count >= 4; count -= 4, to += 4, from += 16)
        vst1q_u32(to, vorrq_u32(vreinterpretq_u32_u8(vld1q_u8(from)), vdupq_n_u32(0xff000000)));
    for (; count >= 8; count -= 8, to += 8, from += 8 * texel_size(format)) {
        uint8x8x4_t in = load_eight(from, format), out = in;
        if (format == IMAGE_RGB || format == IMAGE_RGBA)
            out = (uint8x8x4_t){{in.val[2], in.val[1], in.val[0], in.val[3]}};
        if (image_format_is_straight(format))
            out = (uint8x8x4_t){{times_alpha(out.val[0], in.val[3]),
                                 times_alpha(out.val[1], in.val[3]),
                                 times_alpha(out.val[2], in.val[3]), in.val[3]}};
        vst4_u8((uint8_t *)to, out);
    }
    texels_portable.convert[format](to, count, from);
}

TEXELS_DEFINE_CONVERTERS

static void add(uint32_t *sums, int32_t count, const uint8_t *from, uint32_t weight)
{
    for (; count >= 8; count -= 8, sums += 8, from += 8) {
        uint16x8_t words = vmovl_u8(vld1_u8(from));
        vst1q_u32(sums, vmlal_n_u16(vld1q_u32(sums), vget_low_u16(words), weight));
        vst1q_u32(sums + 4, vmlal_n_u16(vld1q_u32(sums + 4), vget_high_u16(words), weight));
    }
    texels_portable.add(sums, count, from, weight);
}

static inline uint16x4_t divide_four(uint32x4_t sums, uint32_t scale)
{
    return vqmovun_s32(vqrdmulhq_n_s32(vreinterpretq_s32_u32(sums), (int32_t)scale));
}

static void divide(uint8_t *to, int32_t count, const uint32_t *sums, uint32_t scale)
{
    for (; count >= 8; count -= 8, to += 8, sums += 8)
        vst1_u8(to, vmovn_u16(vcombine_u16(divide_four(vld1q_u32(sums), scale),
                                           divide_four(vld1q_u32(sums + 4), scale))));
    texels_portable.divide(to, count, sums, scale);
}

static inline uint16x4_t load_channels(const uint32_t *texel)
{
    return vget_low_u16(vmovl_u8(vreinterpret_u8_u32(vld1_dup_u32(texel))));
}

/* Sums whole texels, then takes off the parts of the first and last that lie outside. */
static void shrink(uint32_t *to, int32_t count, const uint32_t *row, const struct window *windows)
{
    for (int32_t i = 0; i < count; i++) {
        struct window window = windows[i];
        const uint32_t *first = row + window_first(window), *last = row + window_last(window);
        uint32x4_t sums = vdupq_n_u32(0);
        for (const uint32_t *texel = first; texel <= last; texel++)
            sums = vaddw_u16(sums, load_channels(texel));
        sums = vmlsl_n_u16(vshlq_n_u32(sums, 8), load_channels(first), window.from & 255);
        sums = vmlsl_n_u16(sums, load_channels(last), -window.to & 255);
        uint16x4_t words = divide_four(sums, window.scale);
        vst1_lane_u32(to + i, vreinterpret_u32_u8(vmovn_u16(vcombine_u16(words, words))), 0);
    }
}

const struct texel_kernels texels_neon = {
    TEXELS_CONVERTERS,
    add,
    divide,
    shrink,
};
