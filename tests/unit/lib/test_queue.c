#include "input/queue.h"
#include "unit.h"

static void assert_next(struct queue *queue, enum rd_event_type type, int x)
{
    const rd_event *event = queue_take(queue);
    assert_true(event && event->type == type && event->x == x);
}

static void test_texts_are_copied_and_never_null(void **state)
{
    (void)state;
    struct queue queue = {0};
    char tag[] = "ok";
    queue_push(&queue, &(rd_event){.type = RD_EVENT_DOWN, .tag = tag, .layer = "base"});
    tag[0] = 'x';
    const rd_event *event = queue_take(&queue);
    assert_string_equal(event->tag, "ok");
    assert_string_equal(event->layer, "base");
    assert_string_equal(event->key, "");
    assert_null(queue_take(&queue));
}

static void test_motion_merges_only_under_a_backlog_and_not_across_a_press(void **state)
{
    (void)state;
    struct queue queue = {0};
    for (int x = 0; x < 1000; x++)
        queue_push(&queue, &(rd_event){.type = RD_EVENT_MOVE, .id = 1 + x % 2, .x = x});
    queue_push(&queue, &(rd_event){.type = RD_EVENT_UP, .id = 1});
    queue_push(&queue, &(rd_event){.type = RD_EVENT_MOVE, .id = 2, .x = 5});
    for (int x = 0; x < QUEUE_MERGE_FROM - 2; x++)
        assert_next(&queue, RD_EVENT_MOVE, x);
    assert_next(&queue, RD_EVENT_MOVE, 998);
    assert_next(&queue, RD_EVENT_MOVE, 999);
    assert_next(&queue, RD_EVENT_UP, 0);
    assert_next(&queue, RD_EVENT_MOVE, 5);
    queue_finish(&queue);
}

static void test_shown_never_overtakes_a_refusal(void **state)
{
    (void)state;
    struct queue queue = {0};
    for (int x = 0; x < 5; x++)
        queue_push(&queue, &(rd_event){.type = x == 2 ? RD_EVENT_REFUSED : RD_EVENT_SHOWN, .x = x});
    assert_next(&queue, RD_EVENT_SHOWN, 1);
    assert_next(&queue, RD_EVENT_REFUSED, 2);
    assert_next(&queue, RD_EVENT_SHOWN, 4);
    queue_finish(&queue);
}

static void test_overflow_is_counted_before_what_is_left(void **state)
{
    (void)state;
    struct queue queue = {0};
    queue_push(&queue, &(rd_event){.type = RD_EVENT_LOST, .count = 100});
    queue_push(&queue, &(rd_event){.type = RD_EVENT_MOVE});
    for (int x = 0; x < QUEUE_LIMIT + 7; x++)
        queue_push(&queue, &(rd_event){.type = RD_EVENT_KEY_DOWN, .x = x});
    const rd_event *lost = queue_take(&queue);
    assert_int_equal(lost->type, RD_EVENT_LOST);
    assert_int_equal(lost->count, 107);
    assert_next(&queue, RD_EVENT_KEY_DOWN, 7);
    queue_finish(&queue);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_texts_are_copied_and_never_null),
        cmocka_unit_test(test_motion_merges_only_under_a_backlog_and_not_across_a_press),
        cmocka_unit_test(test_shown_never_overtakes_a_refusal),
        cmocka_unit_test(test_overflow_is_counted_before_what_is_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
