#include "yuv_kernels.h"

struct chroma {
    int red, green, blue;
};

static inline int term(int sample, int factor)
{
    return sample * factor >> 8;
}

static inline uint32_t channel(int sum)
{
    int level = sum >> YUV_FRACTION;
    return level < 0 ? 0 : level > 255 ? 255 : (uint32_t)level;
}

static inline uint32_t pixel(int luma, struct chroma chroma)
{
    return 0xff000000 | channel(luma + chroma.red) << 16 | channel(luma + chroma.green) << 8 |
           channel(luma + chroma.blue);
}

/* The steps are the bytes from one sample to the next. */
static inline void convert(const struct yuv_row *row, ptrdiff_t x, const uint8_t *y, int y_step,
                           const uint8_t *u, const uint8_t *v, int chroma_step)
{
    const struct yuv_matrix m = row->matrix;
    uint32_t *to = row->to;
    for (ptrdiff_t width = row->width; x < width; x += 2) {
        int blue = u[x / 2 * chroma_step] - 128, red = v[x / 2 * chroma_step] - 128;
        struct chroma chroma = {m.bias + term(red, m.red_v),
                                m.bias + term(blue, m.green_u) + term(red, m.green_v),
                                m.bias + term(blue, m.blue_u)};
        to[x] = pixel(term(y[x * y_step], m.y), chroma);
        if (x + 1 < width)
            to[x + 1] = pixel(term(y[(x + 1) * y_step], m.y), chroma);
    }
}

ptrdiff_t yuv_row_portable(const struct yuv_row *row, ptrdiff_t x)
{
    const uint8_t *const *planes = row->planes;
    if (row->layout == YUV_NV12)
        convert(row, x, planes[0], 1, planes[1], planes[1] + 1, 2);
    else if (row->layout == YUV_I420)
        convert(row, x, planes[0], 1, planes[1], planes[2], 1);
    else
        convert(row, x, planes[0], 2, planes[0] + 1, planes[0] + 3, 4);
    return row->width;
}
