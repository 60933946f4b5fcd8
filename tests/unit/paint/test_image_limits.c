/* What holds for every placement, however wild: the same pixels on each tier and under any clip,
 * none outside the bounds, and nothing taken from outside the source. */
#include <string.h>

#include "sheet.h"

#define UNDER 0xff204080
#define FAR 8388607

/* Draws the picture whole on the portable tier, then in four parts on each tier from a copy that
 * has other texels around the source. Returns how many pixels changed. */
static int32_t check(uint64_t *seed, struct sheet sheets[2], const struct image *image,
                     const struct image_placement *placement)
{
    struct sheet *whole = &sheets[0], *parts = &sheets[1];
    struct box source = placement->source, bounds = image_bounds(placement);
    int32_t width = whole->width, height = whole->height, changed = 0;
    sheet_clear(whole, UNDER);
    whole->pen.simd = SIMD_NONE;
    image_draw(&whole->pen, image, placement);
    assert_true(box_covers((struct box){-(1 << 29), -(1 << 29), 1 << 29, 1 << 29}, bounds));
    for (int32_t i = 0; i < width * height; i++)
        if (whole->pen.pixels[i] != UNDER) {
            assert_true(box_holds(bounds, i % width, i / width));
            changed++;
        }
    assert_in_range(image_cost(placement, box_intersect(bounds, whole->pen.clip)), changed,
                    1 << 30);

    struct image copy = noise_create(seed, image->width, image->height, image->format);
    size_t size = image->stride / image->width;
    for (int32_t y = source.y0; y < source.y1; y++) {
        size_t start = y * image->stride + source.x0 * size;
        memcpy((uint8_t *)copy.pixels + start, image->pixels + start,
               (source.x1 - source.x0) * size);
    }
    for (enum simd_tier tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        if (!simd_is_usable(tier))
            continue;
        int32_t x = random_between(seed, 0, width), y = random_between(seed, 0, height);
        sheet_clear(parts, UNDER);
        parts->pen.simd = tier;
        for (int i = 0; i < 4; i++) {
            parts->pen.clip =
                (struct box){i & 1 ? x : 0, i & 2 ? y : 0, i & 1 ? width : x, i & 2 ? height : y};
            image_draw(&parts->pen, &copy, placement);
        }
        sheet_assert_equal(whole, parts);
    }
    noise_destroy(&copy);
    return changed;
}

static struct image_placement random_placement(uint64_t *seed, const struct image *image)
{
    struct image_placement placement = {.source = {0, 0, image->width, image->height}};
    struct box *source = &placement.source;
    if (random_next(seed) & 1) {
        source->x0 = random_between(seed, 0, image->width - 1);
        source->y0 = random_between(seed, 0, image->height - 1);
        source->x1 = random_between(seed, source->x0 + 1, image->width);
        source->y1 = random_between(seed, source->y0 + 1, image->height);
    }
    placement.target = *source;
    if (random_next(seed) % 4) {
        placement.target.x1 = source->x0 + random_between(seed, 1, 50);
        placement.target.y1 = source->y0 + random_between(seed, 1, 50);
    }
    placement.target = box_shift(placement.target, -source->x0 - 1, -source->y0 - 1);
    placement.matrix = (struct matrix){1, 0, 0, 1, 9, 7};
    placement.opacity = random_next(seed) & 1 ? 255 : random_next(seed);
    placement.smooth = random_next(seed) % 3;
    return placement;
}

/* Checks `rounds` placements, each changed by `vary`, and that a good part of them showed. */
static void check_many(int32_t width, int32_t height, int32_t image_width, int rounds,
                       void (*vary)(uint64_t *seed, struct image_placement *placement))
{
    uint64_t seed = rounds;
    struct sheet sheets[2];
    sheet_init(&sheets[0], width, height, 0);
    sheet_init(&sheets[1], width, height, 0);
    int shown = 0;
    for (int round = 0; round < rounds; round++) {
        int32_t columns = round & 8 ? image_width : random_between(&seed, 1, image_width);
        struct image image =
            noise_create(&seed, columns, random_between(&seed, 1, height), round % IMAGE_FORMATS);
        if (round % 16 == 1) /* a client may leave pixels that are not premultiplied */
            image.format = IMAGE_ARGB;
        struct image_placement placement = random_placement(&seed, &image);
        vary(&seed, &placement);
        shown += check(&seed, sheets, &image, &placement) > 0;
        noise_destroy(&image);
    }
    assert_true(shown > rounds / 10);
    sheet_finish(&sheets[0]);
    sheet_finish(&sheets[1]);
}

static void vary_mildly(uint64_t *seed, struct image_placement *placement)
{
    struct matrix *m = &placement->matrix;
    int32_t kind = random_between(seed, 0, 3);
    if (kind >= 1) {
        m->xx = random_real(seed, -1, 2);
        m->yy = random_real(seed, -1, 2);
        m->x0 = random_real(seed, 0, 40);
    }
    if (kind >= 2)
        m->xy = random_real(seed, -1, 1);
    if (kind >= 3)
        m->yx = random_real(seed, -1, 1);
}

static void vary_wildly(uint64_t *seed, struct image_placement *placement)
{
    static const double numbers[] = {0, 0, 0, 1, 1, -1, 0.5, 1e7, -1e7, 1e-7, 1e-14, 1e-300, 1e300};
    struct matrix *m = &placement->matrix;
    double *entries[] = {&m->xx, &m->yx, &m->xy, &m->yy, &m->x0, &m->y0};
    struct box *target = &placement->target;
    int32_t *sides[] = {&target->x0, &target->y0, &target->x1, &target->y1};
    for (int i = 0; i < 6; i++)
        if (random_next(seed) & 1)
            *entries[i] = numbers[random_between(seed, 0, 12)];
    for (int i = 0; i < 4; i++)
        if (random_next(seed) & 1)
            *sides[i] = (i < 2) == (random_next(seed) % 16 > 0) ? -FAR : FAR;
}

static void vary_width(uint64_t *seed, struct image_placement *placement)
{
    if (random_next(seed) % 4)
        placement->target.x1 = random_between(seed, 1, 17000);
    placement->matrix = (struct matrix){1, random_next(seed) % 4 ? 0 : 1e-4, 0, 1, 1, 0};
}

static void ordinary_placements(void **state)
{
    (void)state;
    check_many(45, 40, 70, 600, vary_mildly);
}

static void extreme_and_singular_placements(void **state)
{
    (void)state;
    check_many(21, 12, 40, 3000, vary_wildly);
}

static void the_widest_rows(void **state)
{
    (void)state;
    check_many(16384, 3, 16384, 40, vary_width);
}

static void the_largest_target_shows_its_middle(void **state)
{
    (void)state;
    const struct image image = {(const uint8_t *)"\0\0\0\x10\x20\x30\0\0\0", 9, 3, 1, IMAGE_RGB};
    struct sheet sheet;
    sheet_init(&sheet, 9, 9, 0);
    for (int round = 0; round < 8; round++) {
        double scale = round & 1 ? 1e7 : 1;
        struct image_placement placement = {{0, 0, 3, 1},
                                            {-FAR, -FAR, FAR, FAR},
                                            matrix_of(scale, scale, round & 2, 0, 0),
                                            255,
                                            round & 4};
        sheet_clear(&sheet, 0);
        image_draw(&sheet.pen, &image, &placement);
        for (int i = 0; i < 81; i++)
            assert_int_equal(sheet.pen.pixels[i], 0xff102030);
    }
    sheet_finish(&sheet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_placements),
        cmocka_unit_test(extreme_and_singular_placements),
        cmocka_unit_test(the_widest_rows),
        cmocka_unit_test(the_largest_target_shows_its_middle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
