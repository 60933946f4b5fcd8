/* The largest and smallest numbers that the protocol lets through. Work is judged by the memory
 * that it takes, which unlike time is the same on every run. */
#include "sample.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 64,
    FAR = 8388607,
    MOST_POINTS = 1000000
};

static bool prepare_within(struct sample *sample, size_t bytes, struct fault *fault)
{
    struct budget budget = {.limit = bytes, .name = "the test's memory limit"};
    struct arena arena = {.budget = &budget};
    struct prepared prepared;
    style_update(&sample->style);
    bool ready = shape_prepare(&sample->shape, &sample->style, (struct box){0, 0, SIDE, SIDE},
                               &arena, &prepared, fault);
    arena_finish(&arena);
    return ready;
}

static uint64_t cost_of(struct sample *sample)
{
    style_update(&sample->style);
    return shape_cost(&sample->shape, &sample->style, (struct box){0, 0, SIDE, SIDE});
}

static double random_magnitude(uint64_t *seed, int lowest, int highest)
{
    double fraction = random_real(seed, -1, 1);
    return ldexp(fraction, random_between(seed, lowest, highest));
}

/* Under the sanitizers this finds overflow. Cells left dirty fail when the sheet is destroyed. */
static void extreme_shapes_are_drawn_or_refused(void **state)
{
    uint64_t seed = 1;
    int drawn = 0;
    for (int round = 0; round < 1500; round++) {
        struct sample sample;
        int32_t reach = FAR >> random_between(&seed, 0, 23);
        sample_random(&sample, &seed, -reach, reach);
        double *entries[] = {&sample.style.matrix.xx, &sample.style.matrix.yy,
                             &sample.style.matrix.xy, &sample.style.matrix.yx,
                             &sample.style.matrix.x0, &sample.style.matrix.y0};
        for (int i = 0; i < 6; i++) {
            if (random_between(&seed, 0, 2) == 0)
                *entries[i] = random_magnitude(&seed, -40, 24);
        }
        if (round % 2)
            sample.style.width = fabs(random_magnitude(&seed, -4, 16));
        if (round % 7 == 0)
            sample.style.miter_limit = 1000;
        /* Keeps the test quick. Refusals have a test of their own. */
        if (cost_of(&sample) > 20000000)
            continue;
        struct fault fault;
        assert_true(sample_try(*state, &sample, SIDE, &fault));
        drawn++;
    }
    assert_true(drawn > 1000);
}

static void a_far_line_shows_what_its_near_part_would(void **state)
{
    struct pen near = sheet_create(SIDE, SIDE);
    for (int i = 0; i < 4; i++) {
        struct sample sample;
        sample_init(&sample, SHAPE_LINE, false, 6);
        sample.style.cap = CAP_ROUND;
        /* Each step of (4, 3) is 5 long, so both lines have their dashes in the same places. */
        if (i % 2)
            sample_set_dashes(&sample, 2, 8);
        int32_t way = i < 2 ? 1 : -1;
        sample.shape.line =
            (typeof(sample.shape.line)){{-8000000 * way, -6000000 * way}, {400 * way, 300 * way}};
        sample_show(*state, &sample);
        struct fault fault;
        assert_true(prepare_within(&sample, 100000, &fault));
        sample.shape.line.from = (struct point){-400 * way, -300 * way};
        sample_show(&near, &sample);
        assert_true(sheet_count(&near, WHITE) > 100);
        assert_in_range(sheets_differ_by(&near, *state), 0, 2);
    }
    sheet_destroy(&near);
}

static void huge_curves_cost_only_their_visible_part(void **state)
{
    for (int fill = 0; fill < 2; fill++) {
        struct sample sample;
        struct fault fault;
        sample_init(&sample, SHAPE_ARC, fill, 0.01);
        sample.arc = (struct arc){0, 0, 32767, 10, 340};
        double radius = 32767 + 0.5 * fill;
        sample.style.matrix = (struct matrix){1000, 0, 0, 1000, -500, 1000 * (radius - 0.5) + 32};
        assert_true(prepare_within(&sample, 100000, &fault));
        sample_show(*state, &sample);
        for (int at = 0; at < SIDE * SIDE; at++) {
            int y = at / SIDE;
            bool inside = fill ? y >= 32 : y >= 27 && y < 37;
            assert_in_range(abs(level_at(*state, at % SIDE, y) - 255 * inside), 0, 5);
        }
    }
}

static void a_clip_does_not_hide_the_cost_of_a_huge_curve(void **state)
{
    (void)state;
    struct style style;
    style_init(&style);
    style.antialias = true;
    style_update(&style);
    const struct shape shapes[] = {
        {SHAPE_ARC, true, .arc = &(struct arc){0, 0, 32767, 0, 350}},
        {SHAPE_ELLIPSE, true, .ellipse = {0, 32767, 32767, 32767}},
        {SHAPE_ELLIPSE, true, .ellipse = {0, 2, 32767, 2}},
        {SHAPE_RECT, true, .rect = {-32767, 0, 80000, 80000, 32767}},
    };
    const struct shape dot = {SHAPE_ELLIPSE, true, .ellipse = {0, 0, 4, 4}};
    struct box pixel = {0, 0, 1, 1};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
        assert_true(shape_cost(&shapes[i], &style, pixel) > 20 * shape_cost(&dot, &style, pixel));
}

static void endless_dashes_are_refused_by_name(void **state)
{
    (void)state;
    static const double lengths[] = {1e-6, 1e-300};
    for (int i = 0; i < 2; i++) {
        struct sample sample;
        struct fault fault;
        sample_init(&sample, SHAPE_LINE, false, 1);
        sample.shape.line = (typeof(sample.shape.line)){{-FAR, 5}, {FAR, 5}};
        sample_set_dashes(&sample, lengths[i], lengths[i]);
        assert_true(cost_of(&sample) > 100000000);
        assert_false(prepare_within(&sample, 256 << 20, &fault));
        assert_int_equal(fault.kind, FAULT_LIMIT);
        assert_non_null(strstr(fault.text, "too many dashes"));
    }
}

static void a_million_vertices_are_drawn_or_meet_the_memory_limit(void **state)
{
    struct point *points = malloc(MOST_POINTS * sizeof *points);
    assert_non_null(points);
    /* A chart that has scrolled off to the left but for its last points. */
    for (int32_t i = 0; i < MOST_POINTS; i++)
        points[i] = (struct point){4 * (i - MOST_POINTS) + 80, i % 2 ? 20 : 26};
    struct sample sample;
    struct fault fault;
    sample_init(&sample, SHAPE_POLYLINE, false, 2);
    sample.shape.list = (typeof(sample.shape.list)){points, MOST_POINTS};
    assert_true(cost_of(&sample) > 10 * MOST_POINTS);
    assert_true(prepare_within(&sample, 100000, &fault));
    sample_show(*state, &sample);

    struct pen tail = sheet_create(SIDE, SIDE);
    sample.shape.list = (typeof(sample.shape.list)){points + MOST_POINTS - 40, 40};
    sample_show(&tail, &sample);
    assert_int_equal(sheets_differ_by(&tail, *state), 0);
    assert_true(sheet_count(&tail, WHITE) > 20);
    sheet_destroy(&tail);

    sample.shape.list = (typeof(sample.shape.list)){points, MOST_POINTS};
    sample.style.matrix = (struct matrix){1e-5, 0, 0, 1, 50, 0};
    assert_false(prepare_within(&sample, 1 << 20, &fault));
    assert_non_null(strstr(fault.text, "the test's memory limit"));
    free(points);
}

static void a_flat_matrix_draws_nothing(void **state)
{
    uint64_t seed = 2;
    for (int round = 0; round < 100; round++) {
        struct sample sample;
        sample_random(&sample, &seed, 0, SIDE);
        sample.style.matrix = round % 2 ? (struct matrix){1, 2, 2, 4, 3, 3} : (struct matrix){0};
        sample_show(*state, &sample);
        assert_int_equal(sheet_count(*state, 0), SIDE * SIDE);
    }
}

static void the_widest_stroke_covers_the_sheet(void **state)
{
    uint64_t seed = 3;
    for (int round = 0; round < 20; round++) {
        struct sample sample;
        sample_init(&sample, SHAPE_PATH, false, 65535);
        sample_random_path(&sample, &seed, 2, 5000);
        sample.style.cap = CAP_ROUND;
        sample.style.join = JOIN_ROUND;
        sample_show(*state, &sample);
        assert_int_equal(sheet_count(*state, WHITE), SIDE * SIDE);
    }
}

int main(void)
{
    struct pen pen = sheet_create(SIDE, SIDE);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(extreme_shapes_are_drawn_or_refused, &pen),
        cmocka_unit_test_prestate(a_far_line_shows_what_its_near_part_would, &pen),
        cmocka_unit_test_prestate(huge_curves_cost_only_their_visible_part, &pen),
        cmocka_unit_test(a_clip_does_not_hide_the_cost_of_a_huge_curve),
        cmocka_unit_test_prestate(endless_dashes_are_refused_by_name, &pen),
        cmocka_unit_test_prestate(a_million_vertices_are_drawn_or_meet_the_memory_limit, &pen),
        cmocka_unit_test_prestate(a_flat_matrix_draws_nothing, &pen),
        cmocka_unit_test_prestate(the_widest_stroke_covers_the_sheet, &pen),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    sheet_destroy(&pen);
    return failed;
}
