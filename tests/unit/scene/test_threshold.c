/* The times are made up, so none of this depends on the machine's speed. */
#include "base/clock.h"
#include "pair.h"
#include "scene/internal.h"

#define TARGET (12 * MILLISECOND)

static uint64_t after_frames(struct threshold *threshold, int count, uint64_t cost, uint64_t time)
{
    for (int i = 0; i < count; i++)
        threshold_adapt(threshold, cost, time, cost > threshold->heavy_cost);
    return threshold->heavy_cost;
}

static void the_threshold_follows_the_cpu_down_and_up(void **state)
{
    (void)state;
    struct threshold threshold;
    threshold_init(&threshold, TARGET, true);
    assert_int_equal(after_frames(&threshold, 3, MILLISECOND, 10 * MILLISECOND), TARGET / 10);
    /* These two are in the background. */
    assert_int_equal(after_frames(&threshold, 9, 5 * MILLISECOND, SECOND), TARGET / 10);
    assert_int_equal(after_frames(&threshold, 3, 5 * MILLISECOND, MILLISECOND), TARGET);
    assert_int_equal(after_frames(&threshold, 3, MILLISECOND, SECOND), TARGET / 32);
}

static void stray_and_tiny_frames_do_not_move_it(void **state)
{
    (void)state;
    struct threshold threshold;
    threshold_init(&threshold, TARGET, true);
    for (int i = 0; i < 9; i++) {
        assert_int_equal(after_frames(&threshold, 1, MILLISECOND, SECOND), TARGET);
        assert_int_equal(after_frames(&threshold, 9, 1000, MILLISECOND), TARGET);
        assert_int_equal(after_frames(&threshold, 2, MILLISECOND, MILLISECOND), TARGET);
    }
}

static enum commit_result start_middling(void)
{
    for (int i = 0; i < 10; i++)
        client_fill(&ann, box_at(0, 0, 1024, 1024), 0x80ff0000);
    return client_start(&ann);
}

static void a_slow_cpu_sends_a_lighter_frame_to_the_background(void **state)
{
    (void)state;
    struct threshold *threshold = &rig.scene->threshold;
    threshold->adapts = true;
    assert_int_equal(start_middling(), COMMIT_APPLIED);
    assert_int_equal(threshold->next, 1); /* it was measured */
    after_frames(threshold, THRESHOLD_SAMPLES, MILLISECOND, 30 * MILLISECOND);
    assert_int_equal(start_middling(), COMMIT_RUNNING);
    assert_true(client_wait(&ann));
}

int main(void)
{
    pair_config = (struct scene_config){.width = 1024, .height = 1024};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_threshold_follows_the_cpu_down_and_up),
        cmocka_unit_test(stray_and_tiny_frames_do_not_move_it),
        PAIR_TEST(a_slow_cpu_sends_a_lighter_frame_to_the_background),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
