/* What images look like, against references in floating point. */
#include <math.h>
#include <string.h>

#include "raster/color.h"
#include "sheet.h"

enum {
    SIDE = 40
};

static struct sheet sheet;

static struct image_placement placed(const struct image *image, struct box target, bool smooth)
{
    struct box source = {0, 0, image->width, image->height};
    return (struct image_placement){source, target, MATRIX_IDENTITY, 255, smooth};
}

static void draw(const struct image *image, const struct image_placement *placement)
{
    sheet_clear(&sheet, 0);
    image_draw(&sheet.pen, image, placement);
}

/* Adds a premultiplied texel; past the edges, the nearest one. */
static void add_texel(double sum[4], const struct image *image, double x, double y, double weight)
{
    /* The offsets of blue, green, red and alpha, or -1. */
    static const int offsets[IMAGE_FORMATS][4] = {
        [IMAGE_ARGB] = {0, 1, 2, 3},  [IMAGE_XRGB] = {0, 1, 2, -1},   [IMAGE_RGBA] = {2, 1, 0, 3},
        [IMAGE_RGB] = {2, 1, 0, -1},  [IMAGE_BGR] = {0, 1, 2, -1},    [IMAGE_BGRA] = {0, 1, 2, 3},
        [IMAGE_GREY] = {0, 0, 0, -1}, [IMAGE_RGB565] = {0, 1, 2, -1},
    };
    const int *offset = offsets[image->format];
    const uint8_t *at = image->pixels + (int)fmin(fmax(y, 0), image->height - 1) * image->stride +
                        (int)fmin(fmax(x, 0), image->width - 1) * texel_size(image->format);
    uint8_t widened[3];
    if (image->format == IMAGE_RGB565) {
        int word = at[0] + 256 * at[1];
        widened[0] = word % 32 * 33 / 4;
        widened[1] = word / 32 % 64 * 65 / 16;
        widened[2] = word / 2048 * 33 / 4;
        at = widened;
    }
    double alpha = offset[3] < 0 ? 255 : at[offset[3]];
    for (int i = 0; i < 3; i++)
        sum[i] += weight * at[offset[i]] * (image->format == IMAGE_ARGB ? 1 : alpha / 255);
    sum[3] += weight * alpha;
}

static struct vec source_point(const struct image_placement *placement, double x, double y)
{
    struct matrix inverse = {0};
    assert_true(matrix_invert(&placement->matrix, &inverse));
    struct vec p = matrix_apply(&inverse, (struct vec){x, y});
    struct box target = placement->target;
    return (struct vec){(p.x - target.x0) / (target.x1 - target.x0) * placement->source.x1,
                        (p.y - target.y0) / (target.y1 - target.y0) * placement->source.y1};
}

static bool is_inside(const struct image_placement *placement, double x, double y)
{
    struct vec p = source_point(placement, x, y);
    return p.x >= 0 && p.x < placement->source.x1 && p.y >= 0 && p.y < placement->source.y1;
}

static bool is_wholly_inside(const struct image_placement *placement, int32_t x, int32_t y)
{
    return is_inside(placement, x, y) && is_inside(placement, x + 1, y) &&
           is_inside(placement, x, y + 1) && is_inside(placement, x + 1, y + 1);
}

static struct image_placement random_placement(uint64_t *seed, const struct image *image, int round,
                                               bool smooth)
{
    struct image_placement placement = placed(image, (struct box){-9, -7, 9, 7}, smooth);
    double angle = round & 8 ? random_real(seed, 0, 7) : 0, scale = random_real(seed, 0.75, 3);
    placement.matrix = matrix_of(round & 16 ? -scale : scale, round & 32 ? -1.37 : 2.11, angle,
                                 random_real(seed, 15, 25), 20.317);
    return placement;
}

static void unscaled_crops_are_exact_at_any_opacity(void **state)
{
    (void)state;
    uint64_t seed = 1;
    const uint32_t under = 0xff204080;
    for (int round = 0; round < 64; round++) {
        struct image image = noise_create(&seed, 37, 20, round % IMAGE_FORMATS);
        struct image_placement placement = {{3, 2, 37, 20},
                                            {-2, 9, 32, 27},
                                            {1, 0, 0, 1, 4, -1},
                                            round & 8 ? 255 : random_next(&seed),
                                            round & 16};
        sheet_clear(&sheet, under);
        image_draw(&sheet.pen, &image, &placement);
        for (int32_t i = 0; i < SIDE * SIDE; i++) {
            int32_t x = i % SIDE + 1, y = i / SIDE - 6;
            double texel[4] = {0};
            add_texel(texel, &image, x, y, box_holds(placement.source, x, y));
            uint32_t color = 0;
            for (int c = 0; c < 4; c++)
                color |= (uint32_t)lround(texel[c]) << 8 * c;
            assert_int_equal(sheet.pen.pixels[i],
                             color_over(color_scale(color, placement.opacity), under));
        }
        noise_destroy(&image);
    }
}

static void nearest_takes_the_texel_under_the_centre(void **state)
{
    (void)state;
    uint64_t seed = 2;
    const double tie = 0x1p-20; /* this close to the next texel counts as on its edge */
    for (int round = 0; round < 128; round++) {
        struct image image = noise_create(&seed, round & 64 ? 90 : 7, 31, round % IMAGE_FORMATS);
        struct image_placement placement = random_placement(&seed, &image, round, false);
        draw(&image, &placement);
        for (int32_t i = 0; i < SIDE * SIDE; i++) {
            int32_t x = i % SIDE, y = i / SIDE;
            struct vec p = source_point(&placement, x + 0.5, y + 0.5);
            double expected[4] = {0};
            add_texel(expected, &image, p.x + tie, p.y + tie,
                      is_inside(&placement, x + 0.5, y + 0.5));
            sheet_assert_near(&sheet, x, y, expected, 0.5);
        }
        noise_destroy(&image);
    }
}

static void growing_and_slight_shrinking_are_bilinear(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 192; round++) {
        struct image image = noise_create(&seed, random_between(&seed, 1, 18), round % 13 + 1,
                                          round % IMAGE_FORMATS);
        struct image_placement placement = random_placement(&seed, &image, round, true);
        draw(&image, &placement);
        for (int32_t i = 0; i < SIDE * SIDE; i++) {
            int32_t x = i % SIDE, y = i / SIDE;
            struct vec p = source_point(&placement, x + 0.5, y + 0.5);
            double left = floor(p.x - 0.5), top = floor(p.y - 0.5), expected[4] = {0};
            double fx = p.x - 0.5 - left, fy = p.y - 0.5 - top;
            add_texel(expected, &image, left, top, (1 - fx) * (1 - fy));
            add_texel(expected, &image, left + 1, top, fx * (1 - fy));
            add_texel(expected, &image, left, top + 1, (1 - fx) * fy);
            add_texel(expected, &image, left + 1, top + 1, fx * fy);
            if (is_wholly_inside(&placement, x, y))
                sheet_assert_near(&sheet, x, y, expected, 2);
        }
        noise_destroy(&image);
    }
}

static void check_area_average(const struct image *image, int32_t width, int32_t height)
{
    struct image_placement placement = placed(image, (struct box){0, 0, width, height}, true);
    draw(image, &placement);
    for (int32_t i = 0; i < width * height; i++) {
        int32_t x = i % width, y = i / width;
        struct vec a = source_point(&placement, x, y), b = source_point(&placement, x + 1, y + 1);
        double expected[4] = {0}, area = (b.x - a.x) * (b.y - a.y);
        for (int v = (int)a.y; v < b.y; v++)
            for (int u = (int)a.x; u < b.x; u++)
                add_texel(expected, image, u, v,
                          (fmin(u + 1, b.x) - fmax(u, a.x)) * (fmin(v + 1, b.y) - fmax(v, a.y)) /
                              area);
        sheet_assert_near(&sheet, x, y, expected, 2);
    }
}

static void shrinking_is_an_area_average(void **state)
{
    (void)state;
    static const int32_t sizes[][4] = {{54, 57, 40, 40},  {40, 90, 40, 31}, {97, 9, 30, 9},
                                       {2500, 20, 33, 7}, {16384, 3, 1, 1}, {3, 16384, 2, 1}};
    uint64_t seed = 4;
    for (int round = 0; round < 48; round++) {
        const int32_t *size = sizes[round / IMAGE_FORMATS];
        struct image image = noise_create(&seed, size[0], size[1], round % IMAGE_FORMATS);
        check_area_average(&image, size[2], size[3]);
        noise_destroy(&image);
    }
}

/* Black and white texels in turn, under a red ramp. Any sampling shows as stripes, any misplaced
 * window as the wrong red. */
static void turned_shrinking_does_not_alias(void **state)
{
    (void)state;
    uint64_t seed = 5;
    struct image image = noise_create(&seed, 512, 512, IMAGE_XRGB);
    for (uint32_t i = 0; i < 512 * 512; i++)
        ((uint32_t *)image.pixels)[i] = i % 512 / 2 << 16 | (i & 1) * 0xff00 | (i / 512 & 1) * 0xff;
    for (int32_t shrink = 2; shrink <= 64; shrink *= 2) {
        int32_t half = 256 / shrink;
        struct image_placement placement =
            placed(&image, box_at(-half, -half, 2 * half, 2 * half), true);
        placement.matrix = matrix_of(1, 1, random_real(&seed, 0, 7), 20, 20);
        draw(&image, &placement);
        for (int32_t i = 0; i < SIDE * SIDE; i++) {
            int32_t x = i % SIDE, y = i / SIDE;
            double red = source_point(&placement, x + 0.5, y + 0.5).x / 2 - 0.5;
            if (is_wholly_inside(&placement, x, y))
                sheet_assert_near(&sheet, x, y, (double[]){127.5, 127.5, red, 255}, 1);
        }
    }
    noise_destroy(&image);
}

static void quarter_turns_are_exact(void **state)
{
    (void)state;
    uint64_t seed = 6;
    struct image image = noise_create(&seed, SIDE, SIDE, IMAGE_ARGB);
    struct image_placement placement = placed(&image, box_at(0, 0, SIDE, SIDE), true);
    placement.matrix = matrix_of(1, 1, M_PI / 2, SIDE, 0);
    draw(&image, &placement);
    for (int32_t i = 0; i < SIDE * SIDE; i++)
        assert_int_equal(*sheet_at(&sheet, SIDE - 1 - i / SIDE, i % SIDE),
                         ((const uint32_t *)image.pixels)[i]);
    noise_destroy(&image);
}

static void edges_have_their_true_coverage(void **state)
{
    (void)state;
    uint64_t seed = 7;
    const struct image white = {(const uint8_t *)"\xff\xff\xff", 3, 1, 1, IMAGE_RGB};
    for (int round = 0; round < 8; round++) {
        struct image_placement placement = placed(&white, (struct box){-5, -3, 5, 3}, true);
        double angle = round & 1 ? random_real(&seed, 0, 7) : 0;
        placement.matrix = matrix_of(1.13, 1.31, angle, random_real(&seed, 8, 9), 8.4);
        draw(&white, &placement);
        for (int32_t i = 0; i < 18 * 18; i++) {
            int32_t x = i % 18, y = i / 18, hits = 0;
            for (int k = 0; k < 987; k++) /* a Fibonacci lattice */
                hits += is_inside(&placement, x + (k + 0.5) / 987, y + (k * 610 % 987 + 0.5) / 987);
            struct vec p = source_point(&placement, x + 0.5, y + 0.5);
            bool corner = angle != 0 && fabs(p.x - 0.5) > 0.43 && fabs(p.y - 0.5) > 0.4;
            double level = hits * 255.0 / 987;
            sheet_assert_near(&sheet, x, y, (double[]){level, level, level, level},
                              corner ? 12 : 2);
        }
    }
}

static void transparent_texels_leave_no_fringe(void **state)
{
    (void)state;
    uint64_t seed = 8;
    struct image image = noise_create(&seed, 30, 30, IMAGE_RGBA);
    for (size_t i = 0; i < image.stride * 30; i += 4)
        memcpy((uint8_t *)image.pixels + i, image.pixels[i] & 1 ? "\xff\0\0\xff" : "\0\xff\0\0", 4);
    for (int round = 0; round < 4; round++) {
        struct image_placement placement = placed(&image, box_at(0, 0, 30, 30), true);
        placement.matrix =
            matrix_of(round & 1 ? 0.6 : 1.7, round & 1 ? 0.6 : 1.7, round & 2, 20, 0);
        draw(&image, &placement);
        int blended = 0;
        for (int32_t i = 0; i < SIDE * SIDE; i++) {
            uint32_t alpha = sheet.pen.pixels[i] >> 24;
            assert_int_equal(sheet.pen.pixels[i], alpha * 0x01010000);
            blended += alpha > 0 && alpha < 255;
        }
        assert_true(blended > 50);
    }
    noise_destroy(&image);
}

static void replace_takes_the_pixels_that_are_half_opaque(void **state)
{
    (void)state;
    uint64_t seed = 9;
    struct sheet tags;
    sheet_init(&tags, SIDE, SIDE, 0);
    tags.pen.paint = (struct paint){.color = 7, .replace = true};
    for (int round = 0; round < 80; round++) {
        struct image image = noise_create(&seed, 18, 14, round % IMAGE_FORMATS);
        struct image_placement placement = random_placement(&seed, &image, round, round % 3);
        if (round >= 32)
            placement.matrix = MATRIX_IDENTITY;
        draw(&image, &placement);
        sheet_clear(&tags, 3);
        placement.opacity = round & 8 ? 255 : 40;
        image_draw(&tags.pen, &image, &placement);
        for (int32_t i = 0; i < SIDE * SIDE; i++)
            assert_int_equal(tags.pen.pixels[i], sheet.pen.pixels[i] >> 24 >= 128 ? 7 : 3);
        noise_destroy(&image);
    }
    sheet_finish(&tags);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unscaled_crops_are_exact_at_any_opacity),
        cmocka_unit_test(nearest_takes_the_texel_under_the_centre),
        cmocka_unit_test(growing_and_slight_shrinking_are_bilinear),
        cmocka_unit_test(shrinking_is_an_area_average),
        cmocka_unit_test(turned_shrinking_does_not_alias),
        cmocka_unit_test(quarter_turns_are_exact),
        cmocka_unit_test(edges_have_their_true_coverage),
        cmocka_unit_test(transparent_texels_leave_no_fringe),
        cmocka_unit_test(replace_takes_the_pixels_that_are_half_opaque),
    };
    sheet_init(&sheet, SIDE, SIDE, 0);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    sheet_finish(&sheet);
    return failed;
}
