/* The table of shape types, and the copying of a shape's data through it. */
#include "sample.h"

#include <string.h>

enum {
    SIDE = 64
};

static void optional_members_come_with_those_they_need(void **state)
{
    (void)state;
    for (int kind = 0; kind < SHAPE_KIND_COUNT; kind++) {
        const struct shape_type *type = shape_types[kind];
        assert_true(type->bounds && type->tally && type->trace);
        assert_true(type->draw_exact || type->alignment == ALIGNED_NEVER);
        assert_true(!type->is_small_polygon == !type->find_corners);
        assert_true(type->copy_data || !(type->count_points || type->vertex_colors));
    }
}

static void a_copy_draws_the_same_once_the_original_is_gone(void **state)
{
    (void)state;
    struct pen before = sheet_create(SIDE, SIDE), after = sheet_create(SIDE, SIDE);
    uint64_t seed = 11;
    for (int round = 0; round < 300; round++) {
        struct sample original;
        sample_random(&original, &seed, 0, SIDE);
        original.style.dash_count = 0;
        sample_show(&before, &original);

        struct sample copy = {.shape = original.shape, .style = original.style};
        struct arena arena = {0};
        struct fault fault;
        assert_true(shape_copy_data(&copy.shape, &arena, &fault));
        memset(&original, 0, sizeof original);
        sample_show(&after, &copy);
        assert_int_equal(sheets_differ_by(&before, &after), 0);
        arena_finish(&arena);
    }
    sheet_destroy(&before);
    sheet_destroy(&after);
}

static void copying_fails_only_for_a_shape_that_needs_memory(void **state)
{
    (void)state;
    uint64_t seed = 12;
    for (int round = 0; round < 100; round++) {
        struct sample sample;
        sample_random(&sample, &seed, 0, SIDE);
        int kind = sample.shape.kind;
        bool self_contained = kind == SHAPE_LINE || kind == SHAPE_RECT || kind == SHAPE_ELLIPSE;
        struct budget budget = {.limit = 1, .name = "the test's memory limit"};
        struct arena arena = {.budget = &budget};
        struct fault fault;
        assert_int_equal(shape_copy_data(&sample.shape, &arena, &fault), self_contained);
        assert_true(self_contained || strstr(fault.text, budget.name));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(optional_members_come_with_those_they_need),
        cmocka_unit_test(a_copy_draws_the_same_once_the_original_is_gone),
        cmocka_unit_test(copying_fails_only_for_a_shape_that_needs_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
