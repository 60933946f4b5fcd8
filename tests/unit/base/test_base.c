#include "unit.h"

#include <string.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/clock.h"
#include "base/loop.h"
#include "base/region.h"
#include "base/simd.h"

static void region_keeps_far_corners_apart(void **state)
{
    (void)state;
    struct region region = {0};
    region_add(&region, box_at(0, 0, 10, 10));
    region_add(&region, box_at(1910, 1070, 10, 10));
    region_add(&region, box_at(10, 0, 10, 10));
    assert_int_equal(region.count, 2);
    assert_int_equal(region_area(&region), 300);
}

static void region_covers_all_that_was_added(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        struct region region = {0};
        struct box added[100];
        for (int i = 0; i < 100; i++) {
            added[i] = box_at(random_between(&seed, 0, 2000), random_between(&seed, 0, 2000),
                              random_between(&seed, 1, 1 + round), random_between(&seed, 1, 60));
            region_add(&region, added[i]);
        }
        assert_true(region_area(&region) <= box_area(region_bounds(&region)));
        for (int i = 0; i < 100; i++) {
            bool covered = false;
            for (int j = 0; j < region.count; j++)
                covered |= box_covers(region.boxes[j], added[i]);
            assert_true(covered);
        }
    }
}

static void budget_refusal_names_the_limit_and_charges_nothing(void **state)
{
    (void)state;
    struct budget all = {.limit = 1 << 20, .name = "the total"};
    struct budget one = {.limit = 4 << 20, .parent = &all, .name = "one's own"};
    struct fault fault;
    assert_true(budget_take(&one, 1000, &fault));
    assert_false(budget_take(&one, 1 << 20, &fault));
    assert_string_equal(fault.text, "1024 KiB more would pass the total of 1 MiB");
    assert_false(budget_take(&one, SIZE_MAX, &fault));
    assert_int_equal(one.used, 1000);
    assert_int_equal(all.used, 1000);
}

static void a_reserve_is_for_direct_charges_and_small_children(void **state)
{
    (void)state;
    struct budget all = {.limit = 1000, .name = "the total", .reserve = 100};
    struct budget large = {.limit = 2000, .parent = &all, .overdraft = 60};
    struct budget one = large, two = large;
    struct fault fault;
    assert_true(budget_take(&large, 900, &fault));
    assert_false(budget_take(&large, 1, &fault));
    assert_non_null(strstr(fault.text, "less its reserve"));
    assert_false(budget_take(&one, 31, &fault));
    assert_true(budget_take(&one, 30, &fault));
    assert_false(budget_take(&two, 16, &fault));
    assert_true(budget_take(&two, 15, &fault));
    assert_false(budget_take(&all, 56, &fault));
    assert_true(budget_take(&all, 55, &fault));
}

static void arena_reuses_its_blocks(void **state)
{
    (void)state;
    struct budget budget = {.limit = 8 << 20, .name = "the limit"};
    struct arena arena = {.budget = &budget};
    struct fault fault;
    size_t after_first = 0;
    for (int round = 0; round < 3; round++) {
        for (size_t size = 0; size < 1000; size++) {
            char *memory = arena_alloc(&arena, size, &fault);
            assert_non_null(memory);
            assert_int_equal((uintptr_t)memory % 8, 0);
            memset(memory, 1, size);
        }
        after_first = round == 0 ? budget.used : after_first;
        assert_int_equal(budget.used, after_first);
        arena_reset(&arena, SIZE_MAX);
    }
    assert_null(arena_alloc(&arena, 8 << 20, &fault));
    arena_finish(&arena);
    assert_int_equal(budget.used, 0);
}

static char fired[8];

static void note_firing(void *letter)
{
    fired[strlen(fired)] = *(char *)letter;
}

static void timers_fire_in_order_unless_disarmed(void **state)
{
    (void)state;
    struct loop loop;
    assert_true(loop_init(&loop));
    struct timer a = {.fire = note_firing, .data = "a"}, b = {.fire = note_firing, .data = "b"};
    struct timer c = {.fire = note_firing, .data = "c"};
    loop_arm(&loop, &a, clock_now() + 2 * MILLISECOND);
    loop_arm(&loop, &b, 0);
    loop_arm(&loop, &c, 0);
    loop_disarm(&loop, &c);
    while (a.armed)
        assert_true(loop_dispatch(&loop, -1));
    assert_string_equal(fired, "ba");
    loop_finish(&loop);
}

struct rivals {
    struct loop loop;
    struct watch watches[2];
    int calls;
};

static void unwatch_both(void *data, uint32_t events)
{
    (void)events;
    struct rivals *rivals = data;
    rivals->calls++;
    loop_unwatch(&rivals->loop, &rivals->watches[0]);
    loop_unwatch(&rivals->loop, &rivals->watches[1]);
}

static void a_watch_removed_in_a_round_is_not_called(void **state)
{
    (void)state;
    struct rivals rivals = {0};
    int ends[2];
    assert_true(loop_init(&rivals.loop));
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "x", 1), 1);
    for (int i = 0; i < 2; i++) {
        rivals.watches[i] = (struct watch){ends[i], unwatch_both, &rivals};
        assert_true(loop_watch(&rivals.loop, &rivals.watches[i], EPOLLIN | EPOLLOUT));
    }
    assert_true(loop_dispatch(&rivals.loop, 0));
    assert_int_equal(rivals.calls, 1);
    loop_finish(&rivals.loop);
}

static void simd_tier_is_forced_by_name(void **state)
{
    (void)state;
    enum simd_tier tier = SIMD_AVX2;
    struct fault fault;
    assert_true(simd_choose("none", &tier, &fault));
    assert_int_equal(tier, SIMD_NONE);
    assert_false(simd_choose(HAVE_NEON ? "sse2" : "neon", &tier, &fault));
    assert_int_equal(fault.kind, FAULT_UNSUPPORTED);
    assert_false(simd_choose("mmx", &tier, &fault));
    assert_int_equal(fault.kind, FAULT_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(region_keeps_far_corners_apart),
        cmocka_unit_test(region_covers_all_that_was_added),
        cmocka_unit_test(budget_refusal_names_the_limit_and_charges_nothing),
        cmocka_unit_test(a_reserve_is_for_direct_charges_and_small_children),
        cmocka_unit_test(arena_reuses_its_blocks),
        cmocka_unit_test(timers_fire_in_order_unless_disarmed),
        cmocka_unit_test(a_watch_removed_in_a_round_is_not_called),
        cmocka_unit_test(simd_tier_is_forced_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
