#include <math.h>

#include "fit.h"
#include "unit.h"

static void assert_near(double value, double expected)
{
    if (!(fabs(value - expected) < 1e-9))
        fail_msg("%.12f is not %.12f", value, expected);
}

static void swapped_inverted_and_sheared_axes_are_recovered(void **state)
{
    (void)state;
    static const double m[6] = {0.05, -1.2, 1.1, 1.3, 0.02, -0.15};
    struct sample samples[] = {
        {.raw = {0.2, 0.2}}, {.raw = {0.8, 0.1}}, {.raw = {0.9, 0.8}}, {.raw = {0.1, 0.7}}};
    for (int i = 0; i < 4; i++) {
        struct point raw = samples[i].raw;
        samples[i].target =
            (struct point){m[0] * raw.x + m[1] * raw.y + m[2], m[3] * raw.x + m[4] * raw.y + m[5]};
    }
    double found[6];
    assert_true(fit_matrix(samples, 4, found));
    for (int i = 0; i < 6; i++)
        assert_near(found[i], m[i]);
    assert_near(fit_max_error(samples, 4, found), 0);
}

/* Least squares shares an error at one corner of a square equally among the four. */
static void one_bad_touch_shows_as_a_miss(void **state)
{
    (void)state;
    struct sample samples[] = {
        {{0, 0}, {0, 0}}, {{1, 0}, {1, 0}}, {{0, 1}, {0, 1}}, {{1, 1}, {1.4, 1}}};
    double found[6];
    assert_true(fit_matrix(samples, 4, found));
    assert_near(fit_max_error(samples, 4, found), 0.1);
}

static void touches_on_a_line_give_no_matrix(void **state)
{
    (void)state;
    struct sample samples[] = {{{0.1, 0.5}, {0, 0}}, {{0.5, 0.501}, {1, 0}}, {{0.9, 0.5}, {0, 1}}};
    double found[6];
    assert_false(fit_matrix(samples, 3, found));
}

static void the_top_left_goes_round_clockwise(void **state)
{
    (void)state;
    static const struct point expected[] = {{0.1, 0.2}, {0.8, 0.1}, {0.9, 0.8}, {0.2, 0.9}};
    for (int turn = 0; turn < 4; turn++) {
        struct point point = fit_unrotate(expected[0], 90 * turn);
        assert_near(point.x, expected[turn].x);
        assert_near(point.y, expected[turn].y);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(swapped_inverted_and_sheared_axes_are_recovered),
        cmocka_unit_test(one_bad_touch_shows_as_a_miss),
        cmocka_unit_test(touches_on_a_line_give_no_matrix),
        cmocka_unit_test(the_top_left_goes_round_clockwise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
