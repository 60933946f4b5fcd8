#include <math.h>
#include <stdlib.h>

#include "raster/span/span.h"
#include "sheet.h"

#define RED 0xffff0000
#define BLUE 0xff0000ff

static double offset_at(const struct gradient_spec *spec, int32_t x, int32_t y)
{
    struct matrix inverse = {0};
    assert_true(matrix_invert(&spec->matrix, &inverse));
    struct vec p = matrix_apply(&inverse, (struct vec){x + 0.5, y + 0.5});
    double px = p.x - spec->from.x, py = p.y - spec->from.y;
    double dx = spec->to.x - spec->from.x, dy = spec->to.y - spec->from.y;
    if (spec->conic) {
        double turns = atan2(py, px) / (2 * M_PI) - spec->degrees / 360;
        return turns - floor(turns);
    }
    return spec->radial ? hypot(px, py) / spec->radius : (px * dx + py * dy) / (dx * dx + dy * dy);
}

static void reference(const struct gradient_spec *spec, double offset, double color[4])
{
    struct gradient_stop before = spec->stops[0], after = before;
    for (uint32_t i = 1; i < spec->stop_count && after.offset <= offset; i++) {
        before = after;
        after = spec->stops[i];
    }
    double part = 1;
    if (offset < after.offset && before.offset < after.offset)
        part = (offset - before.offset) / (after.offset - before.offset);
    for (int i = 0; i < 4; i++)
        color[i] = (before.color >> 8 * i & 255) * (1 - part) + (after.color >> 8 * i & 255) * part;
    for (int i = 0; i < 3; i++)
        color[i] *= color[3] / 255;
}

/* Every third gradient is conic. */
static struct gradient_spec any_gradient(uint64_t *seed, struct gradient_stop *stops)
{
    struct gradient_spec spec = random_gradient(seed, stops);
    spec.conic = random_between(seed, 0, 2) == 0;
    spec.radial &= !spec.conic;
    spec.degrees = random_real(seed, -800, 800);
    if (random_next(seed) & 1) { /* mirrored */
        spec.matrix.xx = -spec.matrix.xx;
        spec.matrix.yx = -spec.matrix.yx;
    }
    return spec;
}

static void colours_are_within_two_levels_of_the_formula(void **state)
{
    (void)state;
    uint64_t seed = 1;
    struct sheet sheet;
    sheet_init(&sheet, 64, 64, 0);
    for (int round = 0; round < 220; round++) {
        struct gradient_stop stops[8];
        struct gradient_spec spec = any_gradient(&seed, stops);
        sheet_clear(&sheet, 0);
        sheet_paint_gradient(&sheet, &spec);
        for (int32_t i = 0; i < 64 * 64; i++) {
            double expected[4];
            reference(&spec, offset_at(&spec, i % 64, i / 64), expected);
            sheet_assert_near(&sheet, i % 64, i / 64, expected, 2);
        }
    }
    sheet_finish(&sheet);
}

/* Positions are floats, which are least precise for a short gradient far from column 0. */
static void small_and_distant_gradients_are_as_accurate(void **state)
{
    (void)state;
    uint64_t seed = 3;
    struct sheet sheet;
    sheet_init(&sheet, 16384, 4, 0);
    for (int round = 0; round < 90; round++) {
        struct gradient_stop stops[8];
        struct gradient_spec spec = any_gradient(&seed, stops);
        double scale = round % 3 ? random_real(&seed, 0.02, 0.5) : random_real(&seed, 100, 5000);
        spec.matrix = matrix_of(scale, scale, round, 0, 0);
        struct vec from = matrix_apply(&spec.matrix, spec.from);
        spec.matrix.x0 = (round % 3 ? 16300 : 16300 - 50 * scale) - from.x;
        spec.matrix.y0 = 2 - from.y;
        sheet_clear(&sheet, 0);
        sheet_paint_gradient(&sheet, &spec);
        for (int32_t i = 0; i < 4 * 184; i++) {
            double expected[4];
            reference(&spec, offset_at(&spec, 16200 + i / 4, i % 4), expected);
            sheet_assert_near(&sheet, 16200 + i / 4, i % 4, expected, 2);
        }
    }
    sheet_finish(&sheet);
}

/* What lies off the layer can cast a shadow onto it. */
static void gradients_carry_on_off_the_layer(void **state)
{
    (void)state;
    uint64_t seed = 5;
    const int32_t corners[] = {-65536, -32, 20000, 65472};
    struct sheet sheet;
    sheet_init(&sheet, 64, 1, 0);
    for (int round = 0; round < 400; round++) {
        struct gradient_stop stops[8];
        struct gradient_spec spec = any_gradient(&seed, stops);
        int32_t x = corners[round % 4], y = corners[round / 4 % 4];
        spec.stop_count = 2; /* so that there is no hard stop, whose place is less exact here */
        stops[1] = (struct gradient_stop){1, random_next(&seed)};
        spec.matrix.x0 += x;
        spec.matrix.y0 += y - 32;
        void *memory = allocate(gradient_size(&spec));
        const struct shader *shader = gradient_init(memory, &spec, sheet.pen.simd);
        shader->fetch(shader, x, y, 64, sheet.pen.pixels);
        free(memory);
        for (int32_t i = 0; i < 64; i++) {
            double expected[4];
            reference(&spec, offset_at(&spec, x + i, y), expected);
            sheet_assert_near(&sheet, i, 0, expected, 2);
        }
    }
    sheet_finish(&sheet);
}

/* An upright radial gradient about a pixel's centre, edge or corner is copied from one quarter. */
static void a_mirrored_gradient_is_as_accurate_in_any_box(void **state)
{
    (void)state;
    uint64_t seed = 4;
    struct sheet whole, part;
    sheet_init(&whole, 64, 64, 0);
    sheet_init(&part, 64, 64, 0);
    for (int round = 0; round < 100; round++) {
        struct gradient_stop stops[8];
        struct gradient_spec spec = random_gradient(&seed, stops);
        spec.radial = true;
        spec.matrix = (struct matrix){round % 3 ? 1 : -2, 0, 0, 1, round % 3 ? 0 : 90, 0};
        spec.from.x = random_between(&seed, -8, 140) / 2.0;
        spec.from.y = random_between(&seed, -8, 140) / 2.0;
        sheet_clear(&whole, 0);
        sheet_clear(&part, 0);
        sheet_paint_gradient(&whole, &spec);

        void *memory = allocate(gradient_size(&spec));
        struct pen pen = part.pen;
        pen.simd = round % 2 ? pen.simd : SIMD_NONE;
        pen.paint.shader = gradient_init(memory, &spec, pen.simd);
        struct box box = {round % 31, round % 29, 64 - round % 23, 64 - round % 19};
        span_paint_box(&pen, box);
        free(memory);
        for (int32_t i = 0; i < 64 * 64; i++) {
            int32_t x = i % 64, y = i / 64;
            double expected[4];
            reference(&spec, offset_at(&spec, x, y), expected);
            sheet_assert_near(&whole, x, y, expected, 2);
            assert_int_equal(*sheet_at(&part, x, y),
                             box_holds(box, x, y) ? *sheet_at(&whole, x, y) : 0);
        }
    }
    sheet_finish(&whole);
    sheet_finish(&part);
}

static void a_hard_stop_falls_on_its_pixel(void **state)
{
    (void)state;
    struct sheet sheet;
    sheet_init(&sheet, 16384, 1, 0);
    for (int32_t edge = 1; edge < 16384; edge += 997) {
        float offset = (float)edge / 16384;
        const struct gradient_stop stops[] = {{0, RED}, {offset, RED}, {offset, BLUE}, {1, BLUE}};
        struct gradient_spec spec = {edge & 1,        {0, 0.5}, {16384, 0.5},   16384,
                                     MATRIX_IDENTITY, stops,    .stop_count = 4};
        sheet_paint_gradient(&sheet, &spec);
        for (int32_t x = 0; x < 16384; x++)
            assert_int_equal(*sheet_at(&sheet, x, 0), x < edge ? RED : BLUE);
    }
    sheet_finish(&sheet);
}

/* The centre is a pixel's, so eight rays of pixels lie exactly on the seam or on the hard stop. */
static void a_conic_seam_is_straight(void **state)
{
    (void)state;
    const struct gradient_stop stops[] = {{0, RED}, {0.5F, RED}, {0.5F, BLUE}, {1, BLUE}};
    const struct point rays[] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                 {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    struct sheet sheet;
    sheet_init(&sheet, 101, 101, 0);
    for (int start = 0; start < 8; start++) {
        struct gradient_spec spec = {.from = {50.5, 50.5},
                                     .matrix = MATRIX_IDENTITY,
                                     .stops = stops,
                                     .stop_count = 4,
                                     .conic = true,
                                     .degrees = 45 * start};
        sheet_paint_gradient(&sheet, &spec);
        for (int i = 0; i < 8; i++) {
            struct point ray = rays[(start + i) % 8];
            for (int32_t far = 1; far <= 50; far++)
                assert_int_equal(*sheet_at(&sheet, 50 + ray.x * far, 50 + ray.y * far),
                                 i < 4 ? RED : BLUE);
        }
    }
    sheet_finish(&sheet);
}

static void colours_depend_on_neither_the_run_nor_the_tier(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 300; round++) {
        struct gradient_stop stops[8];
        struct gradient_spec spec = any_gradient(&seed, stops);
        void *memory = allocate(gradient_size(&spec));
        const struct shader *shader = gradient_init(memory, &spec, SIMD_NONE);
        uint32_t whole[100], part[100], one, alpha = 0xff000000;
        shader->fetch(shader, 0, round % 64, 100, whole);
        for (int32_t x = 0; x < 100; x++) {
            shader->fetch(shader, x, round % 64, 1, &one);
            assert_int_equal(one, whole[x]);
            alpha &= one;
        }
        for (enum simd_tier tier = 0; tier < SIMD_TIER_COUNT; tier++) {
            if (!simd_is_usable(tier))
                continue;
            int32_t x = random_between(&seed, 0, 99);
            shader = gradient_init(memory, &spec, tier);
            shader->fetch(shader, x, round % 64, 100 - x, part);
            assert_memory_equal(part, whole + x, (100 - x) * sizeof *part);
        }
        assert_true(!shader->opaque || alpha == 0xff000000);
        free(memory);
    }
}

static void check_ends(struct gradient_spec spec, uint32_t left, uint32_t right)
{
    struct sheet sheet;
    sheet_init(&sheet, 16384, 2, 0);
    spec.stops = (const struct gradient_stop[]){{0, RED}, {1, BLUE}};
    spec.stop_count = 2;
    sheet_paint_gradient(&sheet, &spec);
    assert_int_equal(*sheet_at(&sheet, 0, 0), left);
    assert_int_equal(*sheet_at(&sheet, 16383, 1), right);
    sheet_finish(&sheet);
}

static void extreme_gradients_keep_their_end_colours(void **state)
{
    (void)state;
    const struct matrix same = MATRIX_IDENTITY, flat = {1, 1, 1, 1, 0, 0};
    check_ends((struct gradient_spec){.from = {5, 0}, .to = {5, 0}, .matrix = same}, BLUE, BLUE);
    check_ends((struct gradient_spec){.conic = true, .matrix = flat}, BLUE, BLUE);
    check_ends((struct gradient_spec){.conic = true, .from = {-1e40, 0}, .matrix = same}, RED, RED);
    check_ends((struct gradient_spec){.to = {50, 0}, .matrix = flat}, BLUE, BLUE);
    check_ends((struct gradient_spec){.from = {5, 0}, .to = {5 + 1e-9, 0}, .matrix = same}, RED,
               BLUE);
    check_ends((struct gradient_spec){.from = {5, 0}, .to = {5.07, 0}, .matrix = same}, RED, BLUE);
    check_ends((struct gradient_spec){.from = {0, 0.7}, .to = {0, 1.2}, .matrix = same}, RED, BLUE);
    check_ends((struct gradient_spec){.from = {8e6, 0}, .to = {8e6 + 1, 0}, .matrix = same}, RED,
               RED);
    check_ends((struct gradient_spec){.to = {8e6, 0}, .matrix = {1e7, 0, 0, 1e7, 0, 0}}, RED, RED);
    check_ends((struct gradient_spec){.radial = true, .radius = 1e-320, .matrix = same}, BLUE,
               BLUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(colours_are_within_two_levels_of_the_formula),
        cmocka_unit_test(small_and_distant_gradients_are_as_accurate),
        cmocka_unit_test(gradients_carry_on_off_the_layer),
        cmocka_unit_test(a_mirrored_gradient_is_as_accurate_in_any_box),
        cmocka_unit_test(a_hard_stop_falls_on_its_pixel),
        cmocka_unit_test(a_conic_seam_is_straight),
        cmocka_unit_test(colours_depend_on_neither_the_run_nor_the_tier),
        cmocka_unit_test(extreme_gradients_keep_their_end_colours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
