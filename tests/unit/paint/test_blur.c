#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "raster/color.h"
#include "raster/paint/blur.h"
#include "sheet.h"
#include "true_blur.h"

enum {
    PADDING = 3, /* pixels after each row, which no blur may touch */
    UNTOUCHED = 0xa5,
};

static size_t bytes_of(const struct blur_area *area)
{
    return area->pitch * area->height;
}

static uint8_t *byte_at(const struct blur_area *area, int32_t x, int32_t y)
{
    return area->pixels + y * area->pitch + x * area->depth;
}

static struct blur_area area_create(int32_t width, int32_t height, int32_t depth)
{
    struct blur_area area = {NULL, (width + PADDING) * depth, width, height, depth};
    area.pixels = memset(allocate(bytes_of(&area)), UNTOUCHED, bytes_of(&area));
    return area;
}

static struct blur_area area_copy(const struct blur_area *area)
{
    struct blur_area copy = area_create(area->width, area->height, area->depth);
    memcpy(copy.pixels, area->pixels, bytes_of(area));
    return copy;
}

/* Squares of `side` pixels. Each channel of one is full or empty, which is the hardest to blur. */
static struct blur_area random_squares(uint64_t *seed, int32_t width, int32_t height, int32_t depth,
                                       int32_t side)
{
    struct blur_area area = area_create(width, height, depth);
    for (int32_t y = 0; y < height; y++)
        for (int32_t x = 0; x < width; x++) {
            uint32_t color = color_premultiply((random_next(seed) & 0x01010101) * 255);
            if (x % side || y % side)
                memcpy(byte_at(&area, x, y), byte_at(&area, x - x % side, y - y % side), depth);
            else if (depth == 1)
                *byte_at(&area, x, y) = color >> 24;
            else
                memcpy(byte_at(&area, x, y), &color, depth);
        }
    return area;
}

static void blur_on(const struct blur_area *area, double sigma, enum simd_tier tier)
{
    struct blur blur = blur_plan(sigma);
    void *scratch = allocate(blur_scratch_size(&blur, area->width, area->height));
    blur_whole(&blur, area, scratch, tier);
    free(scratch);
}

static void blur_on_best(const struct blur_area *area, double sigma)
{
    enum simd_tier tier;
    struct fault fault;
    assert_true(simd_choose(NULL, &tier, &fault));
    blur_on(area, sigma, tier);
}

static void assert_near_gaussian(struct blur_area area, double sigma, double tolerance)
{
    struct blur_area blurred = area_copy(&area);
    blur_on_best(&blurred, sigma);
    int32_t count = area.width * area.height;
    double *expected = allocate(count * sizeof *expected);
    for (int32_t channel = 0; channel < area.depth; channel++) {
        for (int32_t y = 0; y < area.height; y++)
            for (int32_t x = 0; x < area.width; x++)
                expected[y * area.width + x] = byte_at(&area, x, y)[channel];
        true_blur(expected, area.width, area.height, sigma);
        for (int32_t i = 0; i < count; i++) {
            int found = byte_at(&blurred, i % area.width, i / area.width)[channel];
            if (fabs(found - expected[i]) > tolerance)
                fail_msg("at sigma %g, pixel %d is %d and should be %.2f", sigma, i, found,
                         expected[i]);
        }
    }
    free(expected);
    free(blurred.pixels);
    free(area.pixels);
}

static void pictures_are_within_three_levels_of_the_gaussian(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        double sigma = round * (round < 150 ? 0.04 : 0.07);
        int32_t side = 1 + (int32_t)(random_real(&seed, 0, 4) * sigma), size = 20 + 2 * side;
        assert_near_gaussian(random_squares(&seed, size, size + 3, round % 8 ? 1 : 4, side), sigma,
                             3);
    }
}

/* The lines are both longer and much shorter than the reach. */
static void wide_blurs_are_as_accurate(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int sigma = GAUSSIAN_SIGMA_MOST; sigma > 10; sigma -= 7) {
        int32_t length = random_between(&seed, 1, 6 * sigma), side = 1 + length / 5;
        assert_near_gaussian(random_squares(&seed, length, 1, 1, side), sigma, 2);
        assert_near_gaussian(random_squares(&seed, 2, 9, 4, 2), sigma, 2);
    }
}

/* By the definition in blur.h. Half of the summed error is the most that any picture can show. */
static void every_plan_is_a_weighted_mean(void **state)
{
    (void)state;
    for (int round = 0; round <= 2000; round++) {
        double sigma = GAUSSIAN_SIGMA_MOST * pow(round / 2000.0, 3), total = 0, error = 0;
        double scale = 1;
        for (int32_t i = 1; i < 5 * sigma; i++)
            scale += 2 * exp(-i * i / (2 * sigma * sigma));
        struct blur blur = blur_plan(sigma);
        for (int32_t i = 0; i <= blur.reach + sigma + 1; i++) {
            double weight = 0, sides = i ? 2 : 1;
            for (int knot = 0; knot < BLUR_KNOTS; knot++)
                weight += ldexp(blur.bends[knot] * max32(blur.distances[knot] - i, 0), -blur.shift);
            assert_true(i <= blur.reach ? weight >= 0 : weight == 0);
            total += sides * weight;
            error += sides * fabs(weight - (i ? exp(-i * i / (2 * sigma * sigma)) : 1) / scale);
        }
        assert_true(fabs(total - 1) * 255 < 0.1);
        if (error / 2 * 255 > 3)
            fail_msg("at sigma %g a pass can be %.2f levels out", sigma, error / 2 * 255);
    }
}

static void flat_stays_flat_and_colour_stays_within_alpha(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 100; round++) {
        double sigma = GAUSSIAN_SIGMA_MOST * pow(random_real(&seed, 0, 1), 3);
        struct blur_area area = random_squares(&seed, 40, 30, 4, 1 + round % 9);
        uint8_t flat = round % 2 ? 255 : random_next(&seed);
        for (int32_t i = 0; i < 40 * 30; i++)
            byte_at(&area, i % 40, i / 40)[0] = flat;
        blur_on_best(&area, sigma);
        for (int32_t i = 0; i < 40 * 30; i++) {
            const uint8_t *pixel = byte_at(&area, i % 40, i / 40);
            assert_int_equal(pixel[0], flat);
            assert_true(pixel[1] <= pixel[3] && pixel[2] <= pixel[3]);
        }
        free(area.pixels);
    }
}

static void pixels_depend_on_neither_the_tier_nor_the_order_of_strips(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int round = 0; round < 60; round++) {
        int32_t width = random_between(&seed, 1, 140), height = random_between(&seed, 1, 140);
        double sigma = 60 * pow(random_real(&seed, 0, 1), 3);
        struct blur_area source = random_squares(&seed, width, height, round % 2 ? 1 : 4, 3);
        struct blur_area expected = area_copy(&source);
        blur_on(&expected, sigma, SIMD_NONE);
        for (int32_t y = 0; y < height; y++)
            assert_int_equal(*byte_at(&expected, width, y), UNTOUCHED);
        struct blur blur = blur_plan(sigma);
        void *scratch = allocate(blur_scratch_size(&blur, width, height));
        for (enum simd_tier tier = 0; tier < SIMD_TIER_COUNT; tier++) {
            if (!simd_is_usable(tier))
                continue;
            struct blur_area area = area_copy(&source);
            for (enum blur_pass pass = BLUR_ROWS; pass <= BLUR_COLUMNS; pass++)
                for (int32_t strip = blur_strip_count(&area, pass) - 1; strip >= 0; strip--)
                    blur_strip(&blur, &area, pass, strip, scratch, tier);
            assert_memory_equal(area.pixels, expected.pixels, bytes_of(&area));
            free(area.pixels);
        }
        free(scratch);
        free(expected.pixels);
        free(source.pixels);
    }
}

static void a_part_with_a_margin_of_the_reach_is_blurred_alike(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int round = 0; round < 40; round++) {
        double sigma = random_real(&seed, 0, 9);
        int32_t reach = blur_plan(sigma).reach, size = 2 * reach + 5;
        int32_t left = random_between(&seed, 0, 30), top = random_between(&seed, 0, 30);
        struct blur_area whole = random_squares(&seed, 100, 100, round % 2 ? 1 : 4, 4);
        struct blur_area copy = area_copy(&whole);
        blur_on_best(&whole, sigma);
        blur_on_best(
            &(struct blur_area){byte_at(&copy, left, top), copy.pitch, size, size, copy.depth},
            sigma);
        for (int32_t y = top + reach; y < top + reach + 5; y++)
            assert_memory_equal(byte_at(&copy, left + reach, y), byte_at(&whole, left + reach, y),
                                5 * copy.depth);
        free(copy.pixels);
        free(whole.pixels);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pictures_are_within_three_levels_of_the_gaussian),
        cmocka_unit_test(wide_blurs_are_as_accurate),
        cmocka_unit_test(every_plan_is_a_weighted_mean),
        cmocka_unit_test(flat_stays_flat_and_colour_stays_within_alpha),
        cmocka_unit_test(pixels_depend_on_neither_the_tier_nor_the_order_of_strips),
        cmocka_unit_test(a_part_with_a_margin_of_the_reach_is_blurred_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
