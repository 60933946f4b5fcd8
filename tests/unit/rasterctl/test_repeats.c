#include <math.h>
#include <string.h>

#include "repeats.h"
#include "unit.h"

static bool admit(struct repeats *repeats, int cause, double now)
{
    struct problem problem = {.line = 100 + cause};
    problem_set(&problem, 3, "cause %d", cause);
    return repeats_admit(repeats, &problem, now);
}

static void causes_that_alternate_are_each_printed_once_a_period(void **state)
{
    (void)state;
    struct repeats repeats = {0};
    struct problem summary;
    for (int start = 1000; start < 3000; start += 1000) {
        assert_true(isinf(repeats_deadline(&repeats)));
        for (int i = 0; i < 50; i++)
            assert_int_equal(admit(&repeats, i % 2, start + i), i < 2);
        assert_true(repeats_deadline(&repeats) == start + 60);
        assert_true(repeats_end_period(&repeats, &summary));
        assert_string_equal(summary.text,
                            "48 more frames were dropped, the last for this: cause 1");
        assert_int_equal(summary.line, 101);
    }
    assert_false(repeats_end_period(&repeats, &summary));
}

static void ever_new_causes_are_bounded(void **state)
{
    (void)state;
    struct repeats repeats = {0};
    struct problem summary;
    for (int i = 0; i < 11; i++)
        assert_int_equal(admit(&repeats, i, 0), i < 10);
    assert_true(repeats_end_period(&repeats, &summary));
    assert_string_equal(summary.text, "cause 10");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(causes_that_alternate_are_each_printed_once_a_period),
        cmocka_unit_test(ever_new_causes_are_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
