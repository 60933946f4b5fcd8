/* The conversion of YUV on every tier, against the formulas of BT.601 and BT.709. */
#include <math.h>
#include <stdlib.h>

#include "../lib/support.h"
#include "image/yuv.h"

/* The coefficients as the standards' readers usually quote them, for E'Y, E'Cb and E'Cr. */
static void expected_levels(enum rd_colorspace colorspace, int y, int u, int v, double bgr[3])
{
    bool hd = colorspace == RD_BT709_LIMITED || colorspace == RD_BT709_FULL;
    bool limited = colorspace == RD_BT601_LIMITED || colorspace == RD_BT709_LIMITED;
    double luma = limited ? (y - 16) / 219.0 : y / 255.0;
    double cb = (u - 128) / (limited ? 224.0 : 255.0), cr = (v - 128) / (limited ? 224.0 : 255.0);
    bgr[0] = luma + (hd ? 1.8556 : 1.772) * cb;
    bgr[1] = luma - (hd ? 0.187324 : 0.344136) * cb - (hd ? 0.468124 : 0.714136) * cr;
    bgr[2] = luma + (hd ? 1.5748 : 1.402) * cr;
    for (int i = 0; i < 3; i++)
        bgr[i] = bgr[i] < 0 ? 0 : bgr[i] > 1 ? 255 : 255 * bgr[i];
}

static int sample(const rd_plane *plane, int row, int byte)
{
    return ((const uint8_t *)plane->data)[plane->stride * (size_t)row + (size_t)byte];
}

static void check_pixel(struct yuv_source source, const rd_plane *planes, int x, int y,
                        uint32_t pixel)
{
    int luma = sample(&planes[0], y, source.format == RD_YUV_YUYV ? 2 * x : x), chroma[2];
    for (int i = 0; i < 2; i++)
        chroma[i] = source.format == RD_YUV_NV12   ? sample(&planes[1], y / 2, x / 2 * 2 + i)
                    : source.format == RD_YUV_I420 ? sample(&planes[1 + i], y / 2, x / 2)
                                                   : sample(&planes[0], y, x / 2 * 4 + 1 + 2 * i);
    double bgr[3];
    expected_levels(source.colorspace, luma, chroma[0], chroma[1], bgr);
    for (int i = 0; i < 3; i++)
        if (pixel >> 24 != 255 || fabs((pixel >> 8 * i & 255) - bgr[i]) > 0.6)
            fail_msg("%x %x: Y %d, U %d, V %d gave %08x, but channel %d is %.2f", source.format,
                     source.colorspace, luma, chroma[0], chroma[1], pixel, i, bgr[i]);
}

/* Each plane ends with its last row, so that ASan sees a read beyond it. */
static rd_plane random_plane(struct plane_shape shape, uint64_t *seed)
{
    size_t stride = shape.row_bytes + (size_t)random_between(seed, 0, 5);
    size_t size = stride * (shape.rows - 1) + shape.row_bytes;
    uint8_t *data = malloc(size);
    assert_non_null(data);
    for (size_t i = 0; data && i < size; i++) {
        uint32_t number = random_next(seed);
        data[i] = (uint8_t)(number >> 8 & 7 ? number : -(number & 1)); /* often 0 or 255 */
    }
    return (rd_plane){data, size, stride};
}

static void check_frame(struct yuv_source source, int width, int height, uint64_t *seed)
{
    struct frame_shape shape = yuv_shape(source.format, width, height);
    rd_plane planes[PLANES_MAX] = {{0}};
    for (size_t i = 0; i < shape.count; i++)
        planes[i] = random_plane(shape.planes[i], seed);
    struct bitmap portable, other;
    struct failure failure;
    assert_true(bitmap_init(&portable, width, height, RD_FORMAT_XRGB, &failure));
    yuv_convert(&portable, source, planes, yuv_row_portable);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            check_pixel(source, planes, x, y, ((uint32_t *)bitmap_row(&portable, y))[x]);
    for (yuv_kernel *const *kernel = yuv_kernels(); *kernel; kernel++) {
        assert_true(bitmap_init(&other, width, height, RD_FORMAT_XRGB, &failure));
        yuv_convert(&other, source, planes, *kernel);
        assert_memory_equal(other.pixels, portable.pixels, bitmap_bytes(&other));
        bitmap_finish(&other);
    }
    bitmap_finish(&portable);
    for (size_t i = 0; i < shape.count; i++)
        free((void *)planes[i].data);
}

static void test_every_tier_and_size_follows_the_formulas(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int format = RD_YUV_NV12; format <= RD_YUV_YUYV; format++)
        for (int colorspace = RD_BT601_LIMITED; colorspace <= RD_BT709_FULL; colorspace++)
            for (int width = 1; width <= 100; width++)
                check_frame((struct yuv_source){format, colorspace}, width,
                            random_between(&seed, 1, 9), &seed);
}

static void test_a_vector_tier_is_chosen(void **state)
{
    (void)state;
    const char *forced = getenv("RASTERD_SIMD");
    bool expected = forced && strcmp(forced, "neon") == 0;
#if defined(__x86_64__) || defined(__aarch64__)
    expected = true;
#endif
    assert_true(!expected || yuv_kernels()[0] != yuv_row_portable);
}

static void assert_refused(rd_screen *screen, int status, const char *words)
{
    assert_int_equal(status, RD_ERROR_INVALID);
    assert_contains(rd_error(screen), words);
}

static void test_bad_arguments_are_named_and_change_nothing(void **state)
{
    (void)state;
    rd_screen *screen = rd_connect("/nonexistent/socket"); /* pictures need no daemon */
    assert_null(rd_picture_create_yuv(NULL, 5, 3, RD_YUV_NV12, RD_BT601_FULL));
    assert_null(rd_picture_create_yuv(screen, 5, 3, (int)RD_FORMAT_RGB, RD_BT601_FULL));
    assert_contains(rd_error(screen), "the format is 3, not RD_YUV_NV12");
    assert_null(rd_picture_create_yuv(screen, 5, 3, RD_YUV_NV12, 0));
    assert_contains(rd_error(screen), "the colour space is 0, not RD_BT601_LIMITED");
    assert_null(rd_picture_create(screen, 5, 3, (int)RD_YUV_NV12));
    assert_null(rd_picture_create_yuv(screen, 0, 3, RD_YUV_NV12, RD_BT601_FULL));
    assert_refused(screen, rd_picture_write(NULL, "", 0), "the size is 0x3");
    assert_refused(screen, rd_picture_write_planes(NULL, NULL, 0), "the size is 0x3");

    rd_picture *picture = rd_picture_create_yuv(screen, 5, 3, RD_YUV_NV12, RD_BT601_FULL);
    uint8_t bytes[27];
    memset(bytes, 128, sizeof bytes);
    assert_refused(screen, rd_picture_write(picture, NULL, 27), "the pixels are NULL");
    assert_refused(screen, rd_picture_write(picture, bytes, 22), "NV12 take 27 bytes, not 22");
    rd_plane planes[] = {{bytes, 15, 0}, {bytes, 12, 0}};
    assert_refused(screen, rd_picture_write_planes(picture, planes, 1), "has 2 planes, not 1");
    assert_refused(screen, rd_picture_write_planes(picture, NULL, 2), "has 2 planes, not 0");
    const struct {
        rd_plane plane;
        const char *words;
    } cases[] = {
        {{NULL, 12, 6}, "5x3 NV12: the UV plane is NULL"},
        {{bytes, 16, 0}, "16 bytes and no stride, but 2 rows of 6 bytes take 12"},
        {{bytes, 12, 5}, "a stride of 5, but a row takes 6 bytes"},
        {{bytes, 13, 8}, "13 bytes, too few for 2 rows with a stride of 8"},
        {{bytes, 5, 8}, "5 bytes, too few"},
        {{bytes, 12, (size_t)-6}, "12 bytes, too few"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        planes[1] = cases[i].plane;
        assert_refused(screen, rd_picture_write_planes(picture, planes, 2), cases[i].words);
    }
    assert_int_equal(pixel_of(picture, 4, 2), 0);
    planes[1] = (rd_plane){bytes, 14, 8};
    assert_int_equal(rd_picture_write_planes(picture, planes, 2), RD_OK);
    assert_int_equal(pixel_of(picture, 4, 2), 0x808080);
    rd_close(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_tier_and_size_follows_the_formulas),
        cmocka_unit_test(test_a_vector_tier_is_chosen),
        cmocka_unit_test(test_bad_arguments_are_named_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
