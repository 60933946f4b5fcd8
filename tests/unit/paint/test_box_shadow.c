#include <math.h>
#include <stdlib.h>

#include "raster/paint/box_shadow.h"
#include "sheet.h"
#include "true_blur.h"

#define WHITE 0xffffffff

static void draw(const struct pen *pen, const struct box_shadow_spec *spec, uint32_t color)
{
    void *memory = allocate(box_shadow_size(spec));
    struct pen colored = *pen;
    colored.paint.color = color;
    box_shadow_draw(&colored, box_shadow_init(memory, spec));
    free(memory);
}

/* The share of a pixel that the box covers, from thin slices of its row. */
static double covered(const struct box_shadow_spec *spec, int32_t x, int32_t y)
{
    const struct extent box = spec->box;
    double radius = fmin(spec->radius, fmin(box.high.x - box.low.x, box.high.y - box.low.y) / 2);
    double top = fmax(y, box.low.y), height = fmin(y + 1, box.high.y) - top, sum = 0;
    bool straight = fmin(x - box.low.x, box.high.x - x - 1) > radius ||
                    fmin(y - box.low.y, box.high.y - y - 1) > radius;
    int slices = straight ? 1 : 256;
    for (int i = 0; i < slices && height > 0; i++) {
        double at = top + (i + 0.5) * height / slices;
        double up = fmax(radius - fmin(at - box.low.y, box.high.y - at), 0);
        double inset = radius - sqrt(radius * radius - up * up);
        sum += fmax(fmin(x + 1, box.high.x - inset) - fmax(x, box.low.x + inset), 0);
    }
    return sum * height / slices;
}

/* The sheet shows `size` pixels each way from (0, 0). */
static void assert_near_gaussian(const struct box_shadow_spec *spec, int32_t size)
{
    int32_t margin = (int32_t)(4 * spec->sigma) + 1, side = size + 2 * margin;
    double *expected = allocate(sizeof *expected * side * side);
    for (int32_t i = 0; i < side * side; i++)
        expected[i] = 255 * covered(spec, i % side - margin, i / side - margin);
    true_blur(expected, side, side, spec->sigma);

    struct sheet sheet;
    sheet_init(&sheet, size, size, 0);
    draw(&sheet.pen, spec, WHITE);
    for (int32_t i = 0; i < size * size; i++) {
        int32_t x = i % size, y = i / size;
        double level = expected[(y + margin) * side + x + margin];
        sheet_assert_near(&sheet, x, y, (double[]){level, level, level, level}, 2);
        assert_true(box_holds(box_shadow_bounds(spec), x, y) || *sheet_at(&sheet, x, y) == 0);
    }
    sheet_finish(&sheet);
    free(expected);
}

/* Half of the boxes lie on whole pixels. Some are thin, some have square corners, some are round.
 */
static struct box_shadow_spec random_shadow(uint64_t *seed)
{
    double numbers[4];
    bool whole = random_next(seed) & 1;
    for (int i = 0; i < 4; i++) {
        numbers[i] = i < 2 ? random_real(seed, -10, 25) : random_real(seed, 0, 50);
        numbers[i] = whole ? ceil(numbers[i]) : numbers[i];
    }
    struct box_shadow_spec spec = {
        .box = {{numbers[0], numbers[1]}, {numbers[0] + numbers[2], numbers[1] + numbers[3]}}};
    spec.radius = fmax(random_real(seed, -4, 25), 0);
    spec.sigma = 12 * pow(fmax(random_real(seed, -0.05, 1), 0), 2);
    return spec;
}

static void shadows_are_within_two_levels_of_the_gaussian(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 100; round++) {
        struct box_shadow_spec spec = random_shadow(&seed);
        assert_near_gaussian(&spec, 56);
    }
}

/* The sheet shows the top, a slope and the side of the circle. */
static void the_largest_circle_is_as_accurate(void **state)
{
    (void)state;
    const double radius = BOX_SHADOW_RADIUS_MOST, sigmas[] = {0, 0.6, 5};
    for (int i = 0; i < 12; i++) {
        double angle = i % 4 * M_PI / 6;
        struct vec low = {12.3 + radius * (sin(angle) - 1), 12.6 + radius * (cos(angle) - 1)};
        struct extent box = {low, {low.x + 2 * radius, low.y + 2 * radius}};
        assert_near_gaussian(&(struct box_shadow_spec){box, radius, sigmas[i % 3]}, 24);
    }
}

static void pixels_depend_on_neither_the_clip_nor_the_tier(void **state)
{
    (void)state;
    uint64_t seed = 2;
    struct sheet whole, parts;
    sheet_init(&whole, 80, 80, 0);
    sheet_init(&parts, 80, 80, 0);
    whole.pen.simd = SIMD_NONE;
    for (int round = 0; round < 300; round++) {
        struct box_shadow_spec spec = random_shadow(&seed);
        uint32_t color = round % 2 ? 0xff2060c0 : 0x80402010;
        sheet_clear(&whole, 0xc0a08060);
        draw(&whole.pen, &spec, color);
        for (enum simd_tier tier = 0; tier < SIMD_TIER_COUNT; tier++) {
            if (!simd_is_usable(tier))
                continue;
            int32_t x = random_between(&seed, 0, 80), y = random_between(&seed, 0, 80);
            const struct box clips[] = {{0, 0, x, y}, {x, 0, 80, y}, {0, y, x, 80}, {x, y, 80, 80}};
            sheet_clear(&parts, 0xc0a08060);
            parts.pen.simd = tier;
            for (int i = 0; i < 4; i++) {
                parts.pen.clip = clips[i];
                draw(&parts.pen, &spec, color);
            }
            sheet_assert_equal(&whole, &parts);
        }
    }
    sheet_finish(&whole);
    sheet_finish(&parts);
}

static void a_vast_box_covers_everything_and_an_empty_one_nothing(void **state)
{
    (void)state;
    const struct extent vast = {{-0x1p28, -0x1p28}, {0x1p28, 0x1p28}}, empty = {{9, 1}, {3, 2}};
    struct sheet sheet;
    sheet_init(&sheet, 16384, 3, 0);
    draw(&sheet.pen, &(struct box_shadow_spec){empty, 4, 3}, WHITE);
    for (int32_t i = 0; i < 16384 * 3; i++)
        assert_int_equal(sheet.pen.pixels[i], 0);
    draw(&sheet.pen, &(struct box_shadow_spec){vast, BOX_SHADOW_RADIUS_MOST, GAUSSIAN_SIGMA_MOST},
         WHITE);
    for (int32_t i = 0; i < 16384 * 3; i++)
        assert_int_equal(sheet.pen.pixels[i], WHITE);
    sheet_finish(&sheet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shadows_are_within_two_levels_of_the_gaussian),
        cmocka_unit_test(the_largest_circle_is_as_accurate),
        cmocka_unit_test(pixels_depend_on_neither_the_clip_nor_the_tier),
        cmocka_unit_test(a_vast_box_covers_everything_and_an_empty_one_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
