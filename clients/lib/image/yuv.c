#include "image/yuv.h"

#include <math.h>
#include <sys/auxv.h>

bool yuv_check(struct yuv_source source, struct failure *failure)
{
    if (source.format < RD_YUV_NV12 || source.format > RD_YUV_YUYV)
        return failure_set(failure, RD_ERROR_INVALID,
                           "the format is %d, not RD_YUV_NV12, RD_YUV_I420 or RD_YUV_YUYV",
                           (int)source.format);
    if (source.colorspace < RD_BT601_LIMITED || source.colorspace > RD_BT709_FULL)
        return failure_set(failure, RD_ERROR_INVALID,
                           "the colour space is %d, not RD_BT601_LIMITED, RD_BT601_FULL, "
                           "RD_BT709_LIMITED or RD_BT709_FULL",
                           (int)source.colorspace);
    return true;
}

struct frame_shape yuv_shape(enum rd_yuv_format format, int width, int height)
{
    size_t pairs = ((size_t)width + 1) / 2, half = ((size_t)height + 1) / 2;
    struct plane_shape luma = {"the Y plane", (size_t)width, (size_t)height};
    if (format == RD_YUV_NV12)
        return (struct frame_shape){"NV12", 2, {luma, {"the UV plane", 2 * pairs, half}}};
    if (format == RD_YUV_I420)
        return (struct frame_shape){
            "I420", 3, {luma, {"the U plane", pairs, half}, {"the V plane", pairs, half}}};
    return (struct frame_shape){"YUYV", 1, {{"the plane", 4 * pairs, (size_t)height}}};
}

static int16_t yuv_factor(double value)
{
    return (int16_t)lround(value * (256 << YUV_FRACTION));
}

static struct yuv_matrix yuv_matrix(enum rd_colorspace colorspace)
{
    bool bt709 = colorspace == RD_BT709_LIMITED || colorspace == RD_BT709_FULL;
    bool full = colorspace == RD_BT601_FULL || colorspace == RD_BT709_FULL;
    /* The shares of red, blue and green in Y. */
    double red = bt709 ? 0.2126 : 0.299, blue = bt709 ? 0.0722 : 0.114, green = 1 - red - blue;
    double luma_gain = full ? 1 : 255.0 / 219, chroma_gain = full ? 1 : 255.0 / 224;
    double red_v = 2 * (1 - red) * chroma_gain, blue_u = 2 * (1 - blue) * chroma_gain;
    double black = full ? 0 : 16 * luma_gain;
    return (struct yuv_matrix){
        .y = yuv_factor(luma_gain),
        .red_v = yuv_factor(red_v),
        .green_u = yuv_factor(-blue_u * blue / green),
        .green_v = yuv_factor(-red_v * red / green),
        .blue_u = yuv_factor(blue_u),
        /* Half a level rounds the result, and the 1 makes up for terms that are rounded down. */
        .bias = (int16_t)(lround((0.5 - black) * (1 << YUV_FRACTION)) + 1),
    };
}

yuv_kernel *const *yuv_kernels(void)
{
#if HAVE_AVX2
    static yuv_kernel *const tiers[] = {yuv_row_avx2, yuv_row_sse2, yuv_row_portable, NULL};
    return tiers + (__builtin_cpu_supports("avx2") ? 0 : __builtin_cpu_supports("sse2") ? 1 : 2);
#elif HAVE_NEON
    static yuv_kernel *const tiers[] = {yuv_row_neon, yuv_row_portable, NULL};
#ifdef __aarch64__
    return tiers;
#else
    return tiers + !(getauxval(AT_HWCAP) & HWCAP_ARM_NEON);
#endif
#else
    static yuv_kernel *const tiers[] = {yuv_row_portable, NULL};
    return tiers;
#endif
}

void yuv_convert(const struct bitmap *bitmap, struct yuv_source source, const rd_plane *planes,
                 yuv_kernel *kernel)
{
    struct yuv_row row = {.layout = (enum yuv_layout)(source.format - RD_YUV_NV12),
                          .width = bitmap->width,
                          .matrix = yuv_matrix(source.colorspace)};
    size_t count = yuv_shape(source.format, bitmap->width, bitmap->height).count;
    for (int y = 0; y < bitmap->height; y++) {
        for (size_t i = 0; i < count; i++)
            row.planes[i] =
                (const uint8_t *)planes[i].data + planes[i].stride * (size_t)(i == 0 ? y : y / 2);
        row.to = (uint32_t *)bitmap_row(bitmap, y);
        ptrdiff_t done = kernel(&row, 0);
        if (done < row.width)
            yuv_row_portable(&row, done);
    }
}
