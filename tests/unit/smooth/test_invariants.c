/* What holds for every shape in every style. */
#include "sample.h"

#include "raster/color.h"

enum {
    WIDTH = 150,
    HEIGHT = 90,
    BACKGROUND = 0x7f306010
};

static void fetch_stripes(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                          uint32_t *out)
{
    (void)shader;
    for (int32_t i = 0; i < count; i++)
        out[i] = color_premultiply((uint32_t)(x + i + 3 * y) * 0x0b0d1113);
}

static void pick(struct sample *sample, struct paint *paint, uint64_t *seed)
{
    static const struct shader stripes = {.fetch = fetch_stripes};
    sample_random(sample, seed, -40, 170);
    if (random_between(seed, 0, 2) == 0)
        sample_random_matrix(sample, seed, HEIGHT);
    else
        sample->style.matrix.y0 = random_between(seed, -30, 10);
    if (sample->shape.kind == SHAPE_ARC && random_between(seed, 0, 1)) {
        /* A gauge has code of its own, which these styles would seldom reach. */
        sample->shape.fill = false;
        sample->style.cap = CAP_ROUND;
        sample->style.width = random_real(seed, 8, 30);
    }
    int32_t choice = random_between(seed, 0, 7);
    *paint = (struct paint){
        .color = color_premultiply(random_next(seed) | (choice % 2 ? 0xff000000 : 0)),
        .replace = choice == 0,
        .shader = choice == 1 ? &stripes : NULL,
    };
}

static void draw(const struct pen *pen, struct sample *sample, int32_t band)
{
    struct fault fault;
    assert_true(sample_try(pen, sample, band, &fault));
}

static void tiles_and_bands_make_the_whole(void **state)
{
    (void)state;
    struct pen whole = sheet_create(WIDTH, HEIGHT), tiled = sheet_create(WIDTH, HEIGHT);
    uint64_t seed = 1;
    for (int round = 0; round < 1500; round++) {
        struct sample sample;
        pick(&sample, &whole.paint, &seed);
        sheet_clear(&whole, BACKGROUND);
        sheet_clear(&tiled, BACKGROUND);
        draw(&whole, &sample, HEIGHT);

        struct pen tile = tiled;
        tile.paint = whole.paint;
        int32_t xs[] = {0, random_between(&seed, 0, 70), random_between(&seed, 70, 80), WIDTH};
        int32_t ys[] = {0, random_between(&seed, 0, HEIGHT), HEIGHT};
        for (int i = 0; i < 6; i++) {
            tile.clip = (struct box){xs[i % 3], ys[i / 3], xs[i % 3 + 1], ys[i / 3 + 1]};
            draw(&tile, &sample, random_between(&seed, 1, 40));
        }
        if (sheets_differ_by(&whole, &tiled))
            fail_msg("round %d, kind %d", round, sample.shape.kind);
    }
    sheet_destroy(&whole);
    sheet_destroy(&tiled);
}

static void every_tier_gives_the_same_pixels(void **state)
{
    (void)state;
    struct pen plain = sheet_create(WIDTH, HEIGHT), vector = sheet_create(WIDTH, HEIGHT);
    plain.simd = SIMD_NONE;
    uint64_t seed = 2;
    for (int round = 0; round < 600; round++) {
        struct sample sample;
        pick(&sample, &plain.paint, &seed);
        vector.paint = plain.paint;
        sheet_clear(&plain, BACKGROUND);
        draw(&plain, &sample, HEIGHT);
        for (vector.simd = SIMD_NONE + 1; vector.simd < SIMD_TIER_COUNT; vector.simd++) {
            if (!simd_is_usable(vector.simd))
                continue;
            sheet_clear(&vector, BACKGROUND);
            draw(&vector, &sample, HEIGHT);
            if (sheets_differ_by(&plain, &vector))
                fail_msg("round %d, %s", round, simd_name(vector.simd));
        }
    }
    sheet_destroy(&plain);
    sheet_destroy(&vector);
}

static void changed_pixels_lie_inside_the_bounds(void **state)
{
    (void)state;
    struct pen pen = sheet_create(96, 96);
    uint64_t seed = 3;
    for (int round = 0; round < 2500; round++) {
        struct sample sample;
        sample_random(&sample, &seed, 36, 60);
        if (round % 2)
            sample_random_matrix(&sample, &seed, 96);
        style_update(&sample.style);

        struct arena arena = {0};
        struct prepared prepared;
        struct fault fault;
        assert_true(
            shape_prepare(&sample.shape, &sample.style, pen.clip, &arena, &prepared, &fault));
        shape_draw(&pen, &sample.shape, &sample.style, prepared.data);
        arena_finish(&arena);

        struct pen inside = pen;
        inside.clip = box_intersect(shape_bounds(&sample.shape, &sample.style), pen.clip);
        sheet_clear(&inside, 0);
        if (sheet_count(&pen, 0) != box_area(pen.clip))
            fail_msg("round %d, kind %d", round, sample.shape.kind);
    }
    sheet_destroy(&pen);
}

/* It has the fewest rows to a strip. */
static void the_widest_layer_equals_its_parts(void **state)
{
    (void)state;
    struct pen whole = sheet_create(16384, 20), parts = sheet_create(16384, 20);
    uint64_t seed = 4;
    for (int round = 0; round < 24; round++) {
        struct sample sample;
        sample_random(&sample, &seed, -2000, 18000);
        sample.style.dash_count = 0;
        sample.style.matrix = (struct matrix){1, 0, 0, round % 2 ? 0.002 : 1, 0, 0};
        sample_show(&whole, &sample);
        struct pen part = parts;
        for (int32_t x = 0; x < 16384; x = part.clip.x1) {
            part.clip = (struct box){x, 0, min32(2 * x + 50, 16384), 20};
            sample_show(&part, &sample);
        }
        assert_int_equal(sheets_differ_by(&whole, &parts), 0);
    }
    sheet_destroy(&whole);
    sheet_destroy(&parts);
}

/* The other tests show that the pixels are right. This shows that they are the same with every CPU,
 * compiler and C library that the tests run on. */
static void every_machine_gives_the_same_pixels(void **state)
{
    (void)state;
    struct pen pen = sheet_create(WIDTH, HEIGHT);
    uint64_t seed = 5;
    uint32_t hash = 0;
    for (int round = 0; round < 500; round++) {
        struct sample sample;
        pick(&sample, &pen.paint, &seed);
        draw(&pen, &sample, HEIGHT);
        for (int at = 0; at < WIDTH * HEIGHT; at++)
            hash = (hash ^ hash >> 15 ^ pen.pixels[at]) * 0x01000193;
    }
    sheet_destroy(&pen);
    assert_int_equal(hash, 0xc29cbe8c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiles_and_bands_make_the_whole),
        cmocka_unit_test(every_tier_gives_the_same_pixels),
        cmocka_unit_test(changed_pixels_lie_inside_the_bounds),
        cmocka_unit_test(the_widest_layer_equals_its_parts),
        cmocka_unit_test(every_machine_gives_the_same_pixels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
