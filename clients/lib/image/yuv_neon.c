#include <arm_neon.h>

#include "yuv_kernels.h"

enum {
    STEP = 16
};

/* `samples` are shifted up by 7, and the multiplication doubles. */
static inline int16x8_t term(int16x8_t samples, int16_t factor)
{
    return vqdmulhq_n_s16(samples, factor);
}

static inline int16x8_t widen_luma(uint8x8_t samples)
{
    return vreinterpretq_s16_u16(vshll_n_u8(samples, 7));
}

static inline int16x8_t widen_chroma(uint8x8_t samples)
{
    return vshll_n_s8(vreinterpret_s8_u8(veor_u8(samples, vdup_n_u8(128))), 7);
}

static inline uint8x16_t channel(int16x8_t even, int16x8_t odd, int16x8_t chroma)
{
    uint8x8x2_t bytes = vzip_u8(vqshrun_n_s16(vaddq_s16(even, chroma), YUV_FRACTION),
                                vqshrun_n_s16(vaddq_s16(odd, chroma), YUV_FRACTION));
    return vcombine_u8(bytes.val[0], bytes.val[1]);
}

/* `y` has the even pixels and the odd ones, and `uv` has U and V. */
static inline void convert(uint32_t *to, uint8x8x2_t y, uint8x8x2_t uv, struct yuv_matrix m)
{
    int16x8_t even = vaddq_s16(term(widen_luma(y.val[0]), m.y), vdupq_n_s16(m.bias));
    int16x8_t odd = vaddq_s16(term(widen_luma(y.val[1]), m.y), vdupq_n_s16(m.bias));
    int16x8_t u = widen_chroma(uv.val[0]), v = widen_chroma(uv.val[1]);
    uint8x16x4_t pixels = {{
        channel(even, odd, term(u, m.blue_u)),
        channel(even, odd, vaddq_s16(term(u, m.green_u), term(v, m.green_v))),
        channel(even, odd, term(v, m.red_v)),
        vdupq_n_u8(255),
    }};
    vst4q_u8((uint8_t *)to, pixels);
}

ptrdiff_t yuv_row_neon(const struct yuv_row *given, ptrdiff_t x)
{
    const struct yuv_row row = *given;
    for (; x + STEP <= row.width; x += STEP) {
        uint8x8x2_t y, uv;
        if (row.layout == YUV_YUYV) {
            uint8x8x4_t bytes = vld4_u8(row.planes[0] + 2 * x);
            y = (uint8x8x2_t){{bytes.val[0], bytes.val[2]}};
            uv = (uint8x8x2_t){{bytes.val[1], bytes.val[3]}};
        } else {
            y = vld2_u8(row.planes[0] + x);
            uv = row.layout == YUV_NV12 ? vld2_u8(row.planes[1] + x)
                                        : (uint8x8x2_t){{vld1_u8(row.planes[1] + (x >> 1)),
                                                         vld1_u8(row.planes[2] + (x >> 1))}};
        }
        convert(row.to + x, y, uv, row.matrix);
    }
    return x;
}
