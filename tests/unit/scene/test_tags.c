#include "pair.h"

#include <stdio.h>

static void tagged(const char *name, struct shape shape, uint32_t color)
{
    painter_set_tag(ann.painter, name);
    client_draw(&ann, shape, color);
    painter_set_tag(ann.painter, "");
}

static void tags_follow_the_outline_topmost_first(void **state)
{
    (void)state;
    static const struct point star[] = {{50, 0}, {80, 95}, {2, 35}, {98, 35}, {20, 95}};
    tagged("disc", (struct shape){SHAPE_ELLIPSE, true, .ellipse = {50, 50, 20, 20}}, RED);
    tagged("star", (struct shape){SHAPE_POLYGON, true, .list = {star, 5}}, 0);
    client_commit(&ann);
    assert_string_equal(rig_tag(&rig, 50, 10), "star");
    assert_int_equal(rig_pixel(&rig, 50, 10), BLACK);
    assert_string_equal(rig_tag(&rig, 50, 33), "star");
    assert_string_equal(rig_tag(&rig, 50, 50), "disc"); /* the star's middle is a hole */
    assert_string_equal(rig_tag(&rig, 31, 31), "");

    client_layer(&bob, "veil", box_at(0, 0, 100, 100));
    client_fill(&bob, box_at(45, 45, 10, 10), 0x10ffffff);
    client_commit(&bob);
    assert_string_equal(rig_tag(&rig, 50, 50), "");
    assert_string_equal(rig_tag(&rig, 50, 10), "star");
}

static void only_a_whole_cover_removes_a_tag(void **state)
{
    (void)state;
    struct box button = box_at(10, 10, 60, 30);
    tagged("ok", filled_rect(button, 8), BLUE);
    client_fill(&ann, box_at(20, 20, 30, 10), RED);
    client_fill(&ann, box_at(0, 0, 69, 100), RED);
    client_fill(&ann, button, 0xfe00ff00);
    client_draw(&ann, filled_rect(button, 12), RED);
    client_commit(&ann);
    assert_string_equal(rig_tag(&rig, 25, 25), "ok");
    client_draw(&ann, filled_rect(button, 8), RED);
    client_commit(&ann);
    assert_string_equal(rig_tag(&rig, 25, 25), "");
    assert_int_equal(rig_stats(&rig).tags, 0);
}

static void tag_pixel(int number, int32_t x, int32_t y)
{
    char name[32];
    (void)snprintf(name, sizeof name, "order-%d", number);
    tagged(name, filled_rect(box_at(x, y, 1, 1), 0), RED);
}

static void ever_new_names_take_no_more_memory(void **state)
{
    (void)state;
    size_t used = 0;
    for (int i = 0; i < 50000; i++) {
        tag_pixel(i, i % 10, 0);
        client_commit(&ann);
        if (i == 100)
            used = rig.memory.used;
    }
    assert_int_equal(rig.memory.used, used);
    assert_int_equal(rig_stats(&rig).tags, 10);
    assert_string_equal(rig_tag(&rig, 3, 0), "order-49993");
}

static void a_full_table_refuses_the_frame(void **state)
{
    (void)state;
    for (int i = 0; i < 16383; i++)
        tag_pixel(i, i % 200, i / 200);
    client_commit(&ann);
    tag_pixel(-1, 199, 99);
    client_expect_refusal(&ann, FAULT_LIMIT, "at most 16383 tags");
    assert_int_equal(rig_pixel(&rig, 199, 99), BLACK);
    assert_string_equal(rig_tag(&rig, 1, 1), "order-201");
    client_clear(&ann, BLACK);
    client_commit(&ann);
    tag_pixel(-1, 199, 99);
    client_commit(&ann);
    assert_string_equal(rig_tag(&rig, 199, 99), "order--1");
}

static void a_running_frames_names_are_not_collected(void **state)
{
    (void)state;
    painter_set_tag(bob.painter, "slow");
    for (int i = 0; i < 20000; i++)
        client_fill(&bob, box_at(100, 50, 40, 40), 0x80ffffff);
    assert_int_equal(client_start(&bob), COMMIT_RUNNING);
    for (int i = 0; i < 500; i++) {
        tag_pixel(i, i % 100, 0);
        assert_int_equal(client_start(&ann), COMMIT_APPLIED);
    }
    assert_true(client_wait(&bob));
    assert_string_equal(rig_tag(&rig, 100, 50), "slow");
    assert_string_equal(rig_tag(&rig, 99, 0), "order-499");
    assert_int_equal(rig_stats(&rig).tags, 101);
}

int main(void)
{
    pair_config = (struct scene_config){.width = 200, .height = 100};
    const struct CMUnitTest tests[] = {
        PAIR_TEST(tags_follow_the_outline_topmost_first),
        PAIR_TEST(only_a_whole_cover_removes_a_tag),
        PAIR_TEST(ever_new_names_take_no_more_memory),
        PAIR_TEST(a_full_table_refuses_the_frame),
        PAIR_TEST(a_running_frames_names_are_not_collected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
