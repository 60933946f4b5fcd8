#include "failing.h"
#include "pair.h"

#include <stdio.h>

static void base_cannot_be_changed(void **state)
{
    (void)state;
    client_layer(&ann, SCENE_BASE, box_at(0, 0, 10, 10));
    client_expect_refusal(&ann, FAULT_INVALID, "base layer cannot be moved or resized");
    for (enum layer_change_kind kind = LAYER_MOVE; kind <= LAYER_REMOVE; kind++) {
        client_change(&ann, kind, SCENE_BASE, kind <= LAYER_Z ? 5 : 0);
        client_expect_refusal(&ann, FAULT_INVALID, "base layer cannot be");
    }
    client_layer(&ann, SCENE_BASE, (struct box){0});
    client_change(&ann, LAYER_KEEP, SCENE_BASE, 1);
    client_clear(&ann, 0x80ff0000);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 5, 5), 0xff800000);
}

static void a_layer_with_no_box_covers_the_screen(void **state)
{
    (void)state;
    client_layer(&ann, "top", (struct box){0});
    client_clear(&ann, RED);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 1919, 1079), RED);
    client_change(&ann, LAYER_MOVE, "top", 10);
    client_layer(&ann, "top", (struct box){0});
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 9, 9), BLACK);
    assert_int_equal(rig_pixel(&rig, 10, 10), RED);
}

static void not_even_root_touches_another_users_layer(void **state)
{
    (void)state;
    client_layer(&ann, "mine", box_at(0, 0, 10, 10));
    client_commit(&ann);
    for (enum layer_change_kind kind = LAYER_CREATE; kind <= LAYER_REMOVE; kind++) {
        client_change(&bob, kind, "mine", 1);
        client_expect_refusal(&bob, FAULT_DENIED, "\"mine\" belongs to another user");
    }
    painter_set_layer(bob.painter, "mine");
    client_clear(&bob, RED);
    client_expect_refusal(&bob, FAULT_DENIED, "another user");
    painter_set_layer(bob.painter, "nothing");
    client_clear(&bob, RED);
    client_expect_refusal(&bob, FAULT_NOT_FOUND, "no layer \"nothing\"");
    assert_false(damage_is_empty(&rig.damage)); /* from the layer's creation */
    assert_int_equal(rig_pixel(&rig, 0, 0), BLACK);
}

static void memory_limits_hold_across_connections(void **state)
{
    (void)state;
    client_fill(&ann, box_at(0, 0, 5, 5), RED);
    painter_set_mark(ann.painter, 42);
    client_layer(&ann, "huge", box_at(0, 0, 16384, 16384));
    client_expect_refusal(&ann, FAULT_LIMIT, "the client's memory limit of 64 MiB");
    assert_int_equal(ann.refusal.mark, 42);
    assert_true(damage_is_empty(&rig.damage));

    for (int i = 0; i < 2; i++) {
        const char *name = i ? "second" : "first";
        client_layer(&ann, name, box_at(0, 0, 4096, 2500));
        client_change(&ann, LAYER_KEEP, name, 1);
        if (i == 0)
            client_commit(&ann);
        else
            client_expect_refusal(&ann, FAULT_LIMIT, "a user's kept layers");
        client_finish(&ann);
        client_init(&ann, &rig, USER);
    }
    assert_int_equal(rig_stats(&rig).layers, 2);
}

static void a_layer_lasts_while_any_of_its_creators_does(void **state)
{
    (void)state;
    struct client successor, guest;
    client_init(&successor, &rig, USER);
    client_init(&guest, &rig, USER);
    client_layer(&ann, "ui", box_at(0, 0, 10, 10));
    client_commit(&ann);
    client_layer(&successor, "ui", box_at(0, 0, 10, 10));
    client_clear(&successor, RED);
    client_commit(&successor);
    /* Neither drawing on a layer nor a frame that is refused makes a creator. */
    client_layer(&guest, "ui", box_at(0, 0, 10, 10));
    client_change(&guest, LAYER_Z, "missing", 1);
    client_expect_refusal(&guest, FAULT_NOT_FOUND, "missing");
    client_fill(&guest, box_at(0, 0, 1, 1), BLUE);
    client_commit(&guest);

    client_finish(&ann);
    client_init(&ann, &rig, USER);
    assert_int_equal(rig_pixel(&rig, 5, 5), RED);
    client_clear(&successor, GREEN);
    client_commit(&successor);
    assert_int_equal(rig_pixel(&rig, 5, 5), GREEN);
    client_finish(&successor);
    assert_int_equal(rig_pixel(&rig, 5, 5), BLACK);
    client_finish(&guest);
}

static void add_layers(struct client *client, int first, int count)
{
    for (int i = first; i < first + count; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "%d", i);
        client_layer(client, name, box_at(i, 0, 40, 40));
        client_clear(client, BLACK | i);
    }
}

static void layers_are_capped(void **state)
{
    (void)state;
    add_layers(&ann, 0, SCENE_USER_LAYERS_MAX);
    client_commit(&ann);
    add_layers(&ann, 1500, 1);
    client_expect_refusal(&ann, FAULT_LIMIT, "a user may have at most 512 layers");
    add_layers(&bob, 512, SCENE_LAYERS_MAX - SCENE_USER_LAYERS_MAX);
    client_expect_refusal(&bob, FAULT_LIMIT, "at most 1024 layers");
    for (int x = 0; x < SCENE_USER_LAYERS_MAX; x++)
        assert_int_equal(rig_pixel(&rig, x, 39), BLACK | x);
}

static void a_frame_cannot_resize_without_end(void **state)
{
    (void)state;
    for (int i = 0; i < 3000; i++) {
        client_layer(&ann, "restless", box_at(0, 0, 1 + i % 2, 1));
        client_clear(&ann, RED);
    }
    client_expect_refusal(&ann, FAULT_LIMIT, "at most 2048 times");
}

static void one_opaque_layer_is_not_copied(void **state)
{
    (void)state;
    ptrdiff_t stride;
    struct box box = box_at(20, 20, 50, 50);
    assert_ptr_not_equal(scene_fetch(rig.scene, box, rig.scratch, &stride), rig.scratch);
    client_layer(&ann, "panel", box_at(10, 10, 100, 100));
    client_commit(&ann);
    assert_ptr_equal(scene_fetch(rig.scene, box, rig.scratch, &stride), rig.scratch);
    client_fill(&ann, box_at(0, 0, 100, 100), RED);
    client_commit(&ann);
    const uint32_t *pixels = scene_fetch(rig.scene, box, rig.scratch, &stride);
    assert_ptr_not_equal(pixels, rig.scratch);
    assert_int_equal(pixels[49 * stride + 49], RED);
}

static void damage_stays_tight(void **state)
{
    (void)state;
    for (int i = 0; i < 5000; i++) {
        client_fill(&ann, box_at(i % 10, i % 7, 1, 4), RED);
        client_fill(&ann, box_at(1910 + i % 10, 1070 + i % 7, 1, 4), RED);
    }
    client_commit(&ann);
    assert_int_equal(rig_show(&rig), 200);

    client_draw(&ann, (struct shape){SHAPE_RECT, .rect = {100, 100, 12, 12, 0}}, RED);
    client_commit(&ann);
    rig_show(&rig);
    assert_true(painter_flood(ann.painter, &(struct flood){.seed = {105, 105}}, &rig.fault));
    client_commit(&ann);
    assert_int_equal(rig_show(&rig), 100);
}

static void a_fill_damages_only_the_tiles_that_it_changes(void **state)
{
    (void)state;
    const struct box box = box_at(5, 7, 600, 300);
    client_fill(&ann, box, BLUE);
    client_commit(&ann);
    assert_int_equal(rig_show(&rig), box_area(box));
    client_fill(&ann, box, BLUE);
    client_commit(&ann);
    assert_int_equal(rig_show(&rig), 0);

    /* The box's corners cut their tiles to 11x9 and 13x3. */
    const struct point dots[] = {{5, 7}, {604, 306}, {100, 100}, {112, 100}, {144, 111}};
    for (int i = 0; i < 5; i++)
        client_fill(&ann, box_at(dots[i].x, dots[i].y, 1, 1), BLUE ^ 1);
    client_commit(&ann);
    rig_show(&rig);
    client_fill(&ann, box, BLUE);
    client_commit(&ann);
    assert_int_equal(rig_show(&rig), 11 * 9 + 13 * 3 + 3 * 16 * 16);
    for (int i = 0; i < 1920 * 1080; i++)
        if (rig.screen[i] != (box_holds(box, i % 1920, i / 1920) ? BLUE : BLACK))
            fail();
}

static int64_t damage_of_a_scatter(uint32_t color)
{
    for (int i = 0; i < 4000; i++)
        client_fill(&ann, box_at(i * 7 % 120 * 16, i % 67 * 16, 2, 2), color);
    client_commit(&ann);
    return rig_show(&rig);
}

static void the_display_may_ask_for_more_damage_or_for_less(void **state)
{
    (void)state;
    assert_true(damage_of_a_scatter(RED) > 1920 * 1080 / 2);
    scene_set_damage_policy(rig.scene, (struct damage_policy){.frugal = true, .refresh = true});
    assert_true(damage_of_a_scatter(GREEN) < 1920 * 1080 / 10);
    for (int i = 0; i < 2; i++) {
        client_clear(&ann, BLUE);
        client_commit(&ann);
        assert_int_equal(rig_show(&rig), 1920 * 1080);
    }
}

static void shapes_under_a_later_fill_are_skipped(void **state)
{
    (void)state;
    client_fill(&ann, box_at(0, 0, 1920, 1080), 0x80ff0000);
    client_commit(&ann);
    assert_int_equal(rig_stats(&rig).hidden, 0);
    client_fill(&ann, box_at(0, 0, 1920, 1080), 0x80ff0000);
    for (int i = 0; i < 8; i++)
        client_fill(&ann, box_at(0, 0, 1920, 1079), BLUE);
    client_commit(&ann);
    assert_int_not_equal(rig_stats(&rig).hidden, 0);
    assert_int_equal(rig_pixel(&rig, 0, 1078), BLUE);
    assert_int_equal(rig_pixel(&rig, 0, 1079), 0xffc00000);
}

static void draw_specks(int count)
{
    for (int i = 0; i < count; i++) {
        struct point points[] = {{i % 1900, 5}, {i % 1900 + 3, 5}, {i % 1900, 8}};
        client_draw(&ann, (struct shape){SHAPE_POLYGON, true, .list = {points, 3}}, RED);
    }
    client_commit(&ann);
}

static void steady_frames_allocate_nothing(void **state)
{
    (void)state;
    long calls = failing_calls;
    draw_specks(1);
    assert_in_range(failing_calls - calls, 1, 4); /* and so no thread was started */
    for (int count = 1; count <= 10000; count *= 100) {
        draw_specks(count);
        draw_specks(count);
        calls = failing_calls;
        draw_specks(count);
        assert_int_equal(failing_calls, calls);
    }
    draw_specks(100000);
    assert_in_range(painter_budget(ann.painter)->used, 0, 1024 * 1024);
}

static void the_cursor_leaves_no_trail(void **state)
{
    (void)state;
    client_clear(&ann, RED);
    client_commit(&ann);
    scene_set_cursor(rig.scene, true, 100, 100);
    assert_int_equal(rig_pixel(&rig, 100, 100), BLACK);
    assert_int_equal(rig_pixel(&rig, 101, 103), 0xffffffff);
    scene_set_cursor(rig.scene, true, 1919, 1079);
    assert_int_equal(rig_pixel(&rig, 1919, 1079), BLACK);
    scene_set_cursor(rig.scene, false, 1919, 1079);
    rig_show(&rig);
    for (int i = 0; i < 1920 * 1080; i++)
        if (rig.screen[i] != RED)
            fail();
    scene_set_cursor(rig.scene, false, 5, 5);
    assert_true(damage_is_empty(&rig.damage));
}

static void a_resize_without_memory_leaves_the_rest_black(void **state)
{
    (void)state;
    client_clear(&ann, RED);
    client_commit(&ann);
    rig.memory.limit = rig.memory.used + 1024 * 1024;
    assert_false(rig_resize(&rig, 2000, 1000));
    assert_fault(&rig.fault, FAULT_LIMIT, "the daemon's limit");
    client_layer(&ann, "edge", box_at(1900, 0, 50, 50));
    client_clear(&ann, 0x800000ff);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 1919, 999), RED);
    assert_int_equal(rig_pixel(&rig, 1920, 999), BLACK);
    assert_int_equal(rig_pixel(&rig, 1949, 0), 0xff000080);
    assert_string_equal(rig_tag(&rig, 1999, 999), "");
}

int main(void)
{
    pair_config = (struct scene_config){1920, 1080, 2, .heavy_cost = NONE_HEAVY};
    const struct CMUnitTest tests[] = {
        PAIR_TEST(base_cannot_be_changed),
        PAIR_TEST(a_layer_with_no_box_covers_the_screen),
        PAIR_TEST(not_even_root_touches_another_users_layer),
        PAIR_TEST(memory_limits_hold_across_connections),
        PAIR_TEST(a_layer_lasts_while_any_of_its_creators_does),
        PAIR_TEST(layers_are_capped),
        PAIR_TEST(a_frame_cannot_resize_without_end),
        PAIR_TEST(one_opaque_layer_is_not_copied),
        PAIR_TEST(damage_stays_tight),
        PAIR_TEST(a_fill_damages_only_the_tiles_that_it_changes),
        PAIR_TEST(the_display_may_ask_for_more_damage_or_for_less),
        PAIR_TEST(shapes_under_a_later_fill_are_skipped),
        PAIR_TEST(steady_frames_allocate_nothing),
        PAIR_TEST(the_cursor_leaves_no_trail),
        PAIR_TEST(a_resize_without_memory_leaves_the_rest_black),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
