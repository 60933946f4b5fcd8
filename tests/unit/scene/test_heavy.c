/* A heavy frame ends only when the event loop runs, so none of this depends on timing. */
#include "base/clock.h"
#include "pair.h"
#include "raster/color.h"
#include "scene/internal.h"

#include <stdio.h>
#include <string.h>

enum {
    SIDE = 1024,
    CROWD = 12,
};

#define HALF box_at(0, 0, SIDE, SIDE / 2)

/* Heavy by its estimate, and yet soon done: the last fill hides the rest. */
static void start_brief(struct client *client, struct box box, uint32_t color)
{
    for (int64_t pixels = 0; pixels < 500000000; pixels += box_area(box))
        client_fill(client, box, color);
    assert_int_equal(client_start(client), COMMIT_RUNNING);
}

/* It would take minutes. */
static void start_endless(struct client *client, struct box box)
{
    client_fill(client, box, RED);
    for (int i = 0; i < 30000; i++) {
        painter_set_color(client->painter, i % 2 ? RED : BLUE);
        painter_set_clip(client->painter, &box);
        struct flood flood = {{box.x0, box.y0}, .bounded = true, .boundary = GREEN};
        assert_true(painter_flood(client->painter, &flood, &rig.fault));
        client_fill(client, box, 0x80ffffff);
    }
    assert_int_equal(client_start(client), COMMIT_RUNNING);
}

static void restart_with_max_wait(uint64_t max_wait)
{
    uint64_t usual = pair_config.max_wait;
    pair_tear_down(NULL);
    pair_config.max_wait = max_wait;
    pair_set_up(NULL);
    pair_config.max_wait = usual;
}

static void frames_elsewhere_do_not_wait(void **state)
{
    (void)state;
    start_brief(&ann, HALF, RED);
    client_fill(&bob, box_at(0, SIDE / 2, 10, 10), GREEN);
    client_layer(&bob, "over", box_at(0, 0, 10, 10));
    client_clear(&bob, BLUE);
    assert_int_equal(client_start(&bob), COMMIT_APPLIED);
    assert_int_equal(rig_pixel(&rig, 20, 20), BLACK);
    assert_true(client_wait(&ann));
    assert_int_equal(rig_pixel(&rig, 20, 20), RED);
    assert_int_equal(rig_pixel(&rig, 0, 0), BLUE);
    assert_int_equal(rig_pixel(&rig, 0, SIDE / 2), GREEN);
    assert_int_equal(rig_stats(&rig).background_frames, 1);
}

/* The two floods are near enough to be one box of damage, but what lies between is not theirs. */
static void only_a_frames_own_area_is_copied_back(void **state)
{
    (void)state;
    client_fill(&bob, box_at(500, 0, 22, 10), BLUE);
    client_commit(&bob);
    for (int i = 0; i < 2; i++) {
        struct box clip = box_at(i * 512, 0, 510, SIDE);
        painter_set_clip(ann.painter, &clip);
        assert_true(
            painter_flood(ann.painter, &(struct flood){.seed = {505 + i * 10, 0}}, &rig.fault));
    }
    assert_int_equal(client_start(&ann), COMMIT_RUNNING);
    client_fill(&bob, box_at(510, 0, 2, 10), GREEN);
    assert_int_equal(client_start(&bob), COMMIT_APPLIED);
    assert_true(client_wait(&ann));
    assert_int_equal(rig_pixel(&rig, 509, 5), 0xffffffff);
    assert_int_equal(rig_pixel(&rig, 510, 5), GREEN);
}

static void overlapping_frames_wait_in_order(void **state)
{
    (void)state;
    struct client cat;
    client_init(&cat, &rig, USER);
    start_brief(&ann, HALF, RED);
    client_fill(&bob, box_at(0, 0, 10, SIDE), GREEN);
    assert_int_equal(client_start(&bob), COMMIT_RUNNING);
    client_fill(&cat, box_at(0, SIDE - 1, 1, 1), BLUE);
    assert_int_equal(client_start(&cat), COMMIT_RUNNING);
    assert_true(client_wait(&cat));
    assert_true(ann.place < bob.place && bob.place < cat.place);
    assert_int_equal(rig_pixel(&rig, 0, 0), GREEN);
    assert_int_equal(rig_pixel(&rig, 0, SIDE - 1), BLUE);
    client_finish(&cat);
}

/* Ann's heavy frame raises the layer and draws on it. `other` joins as the same user. */
static void start_raising(struct client *other)
{
    client_init(other, &rig, USER);
    client_layer(&ann, "panel", HALF);
    client_commit(&ann);
    client_layer(&ann, "panel", HALF); /* this changes nothing, so it must not undo a move */
    client_change(&ann, LAYER_Z, "panel", 7);
    start_brief(&ann, HALF, RED);
}

static void a_heavy_frame_keeps_settings_that_changed_meanwhile(void **state)
{
    (void)state;
    struct client cat;
    start_raising(&cat);
    client_change(&cat, LAYER_MOVE, "panel", 30);
    client_change(&cat, LAYER_OPACITY, "panel", 128);
    assert_int_equal(client_start(&cat), COMMIT_APPLIED);
    assert_true(client_wait(&ann));
    struct layer_info panel;
    assert_true(scene_layer_at(rig.scene, 1, &panel));
    assert_true(panel.z == 7 && panel.box.x0 == 30 && panel.opacity == 128);
    assert_int_equal(rig_pixel(&rig, 29, 29), BLACK);
    assert_int_equal(rig_pixel(&rig, 30, 30), 0xff800000);
    client_finish(&cat);
}

static void a_change_to_the_same_setting_waits_and_wins(void **state)
{
    (void)state;
    struct client cat;
    start_raising(&cat);
    client_change(&cat, LAYER_Z, "panel", 9);
    assert_int_equal(client_start(&cat), COMMIT_RUNNING);
    assert_true(client_wait(&cat) && client_wait(&ann));
    struct layer_info panel;
    assert_true(scene_layer_at(rig.scene, 1, &panel));
    assert_int_equal(panel.z, 9);
    client_finish(&cat);
}

static void heavy_frames_elsewhere_run_side_by_side(void **state)
{
    (void)state;
    start_endless(&ann, HALF);
    start_brief(&bob, box_at(0, SIDE / 2, SIDE, SIDE / 2), GREEN);
    assert_true(client_wait(&bob));
    assert_true(ann.running);
}

static void a_frame_that_keeps_another_waiting_is_abandoned(void **state)
{
    (void)state;
    restart_with_max_wait(20 * MILLISECOND);
    start_endless(&ann, HALF);
    for (uint64_t end = clock_now() + 60 * MILLISECOND; clock_now() < end;)
        assert_true(loop_dispatch(&rig.loop, 10));
    assert_true(ann.running); /* nobody was waiting */
    client_fill(&bob, box_at(0, 0, 10, 10), GREEN);
    client_commit(&bob);
    assert_false(client_wait(&ann));
    assert_fault(&ann.refusal.fault, FAULT_LIMIT, "abandoned");
    assert_int_equal(rig_pixel(&rig, 0, 0), GREEN);
    assert_int_equal(rig_pixel(&rig, 20, 20), BLACK);
    assert_int_equal(rig_stats(&rig).abandoned_frames, 1);
}

static void a_light_frame_does_not_wait_for_a_whole_crowd(void **state)
{
    (void)state;
    restart_with_max_wait(20 * MILLISECOND);
    struct client crowd[CROWD];
    for (int i = 0; i < CROWD; i++) {
        client_init(&crowd[i], &rig, USER);
        start_endless(&crowd[i], box_at(0, i % 2 * 100, SIDE, 80));
    }
    client_fill(&bob, box_at(0, 0, 1, SIDE), GREEN);
    client_commit(&bob);
    int ended = 0;
    for (int i = 0; i < CROWD; i++) {
        ended += !crowd[i].running;
        client_finish(&crowd[i]);
    }
    assert_in_range(ended, 0, 2);
}

static void a_crowd_cannot_take_every_worker(void **state)
{
    (void)state;
    restart_with_max_wait(20 * MILLISECOND);
    struct client crowd[CROWD];
    for (int i = 0; i < CROWD; i++) {
        client_init(&crowd[i], &rig, USER);
        start_endless(&crowd[i], box_at(0, i * 80, SIDE, 80));
    }
    start_brief(&ann, box_at(0, CROWD * 80, SIDE, 60), GREEN);
    assert_true(client_wait(&ann));
    for (int i = 0; i < CROWD; i++)
        client_finish(&crowd[i]);
    assert_int_equal(rig_pixel(&rig, 0, CROWD * 80), GREEN);
    assert_int_equal(rig_pixel(&rig, 0, 0), BLACK);
}

static void a_painter_may_go_while_its_frame_runs(void **state)
{
    (void)state;
    start_endless(&ann, HALF);
    client_fill(&bob, box_at(0, 0, 10, 10), GREEN);
    assert_int_equal(client_start(&bob), COMMIT_RUNNING);
    client_finish(&ann);
    client_init(&ann, &rig, USER);
    assert_true(client_wait(&bob));
    assert_int_equal(rig_pixel(&rig, 20, 20), BLACK);
    start_endless(&ann, HALF); /* and so may the scene */
}

static void a_layer_may_go_under_a_running_frame(void **state)
{
    (void)state;
    struct client maker;
    client_init(&maker, &rig, USER);
    client_layer(&maker, "shared", HALF);
    client_commit(&maker);
    painter_set_layer(ann.painter, "shared");
    start_endless(&ann, HALF);
    client_finish(&maker);
    assert_false(client_wait(&ann));
    assert_fault(&ann.refusal.fault, FAULT_NOT_FOUND, "no layer \"shared\"");
}

static void a_resize_starts_a_running_frame_again(void **state)
{
    (void)state;
    start_brief(&ann, box_at(0, 0, 2 * SIDE, SIDE / 2), RED);
    client_fill(&bob, box_at(0, SIDE - 1, 1, 1), GREEN);
    client_commit(&bob);
    assert_true(rig_resize(&rig, SIDE + 100, SIDE));
    assert_true(client_wait(&ann));
    assert_int_equal(rig_pixel(&rig, SIDE + 99, 0), RED);
    assert_int_equal(rig_pixel(&rig, 0, SIDE - 1), GREEN);
}

static void an_idle_scene_gives_back_its_staging_and_sleeps(void **state)
{
    (void)state;
    start_brief(&ann, HALF, RED);
    assert_true(client_wait(&ann));
    size_t used = rig.memory.used;
    while (rig.loop.timers)
        assert_true(loop_dispatch(&rig.loop, -1));
    assert_true(rig.memory.used + box_area(HALF) * 4 <= used);

    rig.memory.limit = rig.memory.used + 1024 * 1024;
    for (int i = 0; i < 1000; i++)
        client_fill(&ann, HALF, GREEN);
    client_expect_refusal(&ann, FAULT_LIMIT, "the daemon's limit");
}

static void name_layer(struct client *client, int group, int number)
{
    char name[32];
    (void)snprintf(name, sizeof name, "%d-%d", group, number);
    client_change(client, LAYER_CREATE, name, 0);
    client_change(client, LAYER_REMOVE, name, 0);
}

/* The linker sends the scheduler's calls of transaction_find here, to be counted. */
typedef const struct layer_update *finder(const struct transaction *txn,
                                          const struct layer_update *other);
finder real_find __asm__("__real_transaction_find"), counted_find
    __asm__("__wrap_transaction_find");
static uint64_t lookups;

const struct layer_update *counted_find(const struct transaction *txn,
                                        const struct layer_update *other)
{
    lookups++;
    return real_find(txn, other);
}

/* Each waiter overlaps only the one before it. */
static void a_long_line_of_large_frames_takes_little_comparing(void **state)
{
    (void)state;
    enum {
        WAITERS = 256,
        NAMES = 500
    };
    static struct client line[WAITERS];
    name_layer(&ann, WAITERS, 0);
    start_endless(&ann, HALF);
    for (int i = 0; i < WAITERS; i++) {
        client_init(&line[i], &rig, USER);
        name_layer(&line[i], WAITERS, i);
        name_layer(&line[i], WAITERS, i + 1);
        for (int k = 0; k < NAMES; k++)
            name_layer(&line[i], i, k);
        uint64_t before = lookups;
        assert_int_equal(client_start(&line[i]), COMMIT_RUNNING);
        assert_in_range(lookups - before, 1, 11000);
    }
    uint64_t before = lookups;
    for (int i = 0; i < 10; i++)
        assert_true(loop_dispatch(&rig.loop, 0));
    assert_int_equal(lookups, before);

    client_fill(&bob, box_at(0, SIDE - 1, 1, 1), GREEN);
    assert_int_equal(client_start(&bob), COMMIT_APPLIED);
    assert_in_range(lookups - before, 1, 2 * WAITERS);

    client_finish(&line[1]);
    client_finish(&ann);
    client_init(&ann, &rig, USER);
    for (int i = 2; i < WAITERS; i++) {
        assert_true(client_wait(&line[i]));
        assert_true(i == 2 || line[i].place > line[i - 1].place);
    }
    for (int i = 0; i < WAITERS; i++)
        if (i != 1)
            client_finish(&line[i]);
}

static void tag_names_are_freed_beside_a_heavy_frame(void **state)
{
    (void)state;
    painter_set_tag(ann.painter, "slow");
    client_fill(&ann, box_at(0, 0, 4, 4), RED);
    painter_set_tag(ann.painter, "");
    start_brief(&ann, box_at(0, 4, SIDE, SIDE / 2), RED);
    char name[32];
    for (int i = 0; i < 2 * TAGS_MAX; i++) {
        (void)snprintf(name, sizeof name, "%d", i);
        painter_set_tag(bob.painter, i == 0 ? "slow" : name);
        client_fill(&bob, box_at(0, SIDE - 1, 1, 1), GREEN);
        if (i % 100 == 0)
            assert_int_equal(client_start(&bob), COMMIT_APPLIED);
    }
    assert_int_equal(client_start(&bob), COMMIT_APPLIED);
    assert_true(client_wait(&ann));
    assert_string_equal(rig_tag(&rig, 0, 0), "slow");
    assert_string_equal(rig_tag(&rig, 0, SIDE - 1), name);
    assert_int_equal(rig_stats(&rig).tags, 2);
}

/* More ops than one batch holds, spread over many bands, against one shape_draw after another. */
static void draw_many(struct pen *pen)
{
    uint64_t seed = 9;
    struct style style;
    style_init(&style);
    for (int i = 0; i < 20000; i++) {
        int32_t x = random_between(&seed, -20, SIDE), y = random_between(&seed, -20, SIDE);
        int32_t size = random_between(&seed, 1, i % 50 ? 12 : 200);
        struct shape shapes[] = {
            filled_rect(box_at(x, y, size, size), 0),
            {SHAPE_ELLIPSE, false, .ellipse = {x, y, size, size / 2}},
            {SHAPE_LINE, false, .line = {{x, y}, {x + size, SIDE - y}}},
        };
        uint32_t color = random_next(&seed) | (i % 2 ? BLACK : 0);
        if (pen) {
            pen->paint.color = color_premultiply(color);
            shape_draw(pen, &shapes[i % 3], &style, NULL);
        } else {
            client_draw(&ann, shapes[i % 3], color);
        }
    }
}

static void any_number_of_threads_draws_the_same(void **state)
{
    (void)state;
    static uint32_t expected[SIDE * SIDE];
    struct workspace workspace;
    struct fault fault;
    assert_true(workspace_init(&workspace, &fault));
    for (int i = 0; i < SIDE * SIDE; i++)
        expected[i] = BLACK;
    draw_many(&(struct pen){expected, SIDE, box_at(0, 0, SIDE, SIDE), .workspace = &workspace});
    workspace_finish(&workspace);

    static const int threads[] = {1, 2, 3, 40};
    for (int i = 0; i < 4; i++) {
        struct store store = {0};
        struct scene_config config = {SIDE, SIDE, threads[i],
                                      .heavy_cost = i == 2 ? ALL_HEAVY : NONE_HEAVY};
        rig_init(&rig, config, &store);
        client_init(&ann, &rig, USER);
        draw_many(NULL);
        client_commit(&ann);
        client_finish(&ann);
        rig_finish(&rig);
        rig_init(&rig, config, &store); /* so the checksums are right too */
        assert_int_equal(rig_restore(&rig), 1);
        rig_show(&rig);
        assert_int_equal(memcmp(rig.screen, expected, sizeof expected), 0);
        rig_finish(&rig);
        store_finish(&store);
    }
}

int main(void)
{
    pair_config = (struct scene_config){SIDE, SIDE, 2, .max_wait = 1000 * SECOND};
    const struct CMUnitTest tests[] = {
        PAIR_TEST(frames_elsewhere_do_not_wait),
        PAIR_TEST(only_a_frames_own_area_is_copied_back),
        PAIR_TEST(overlapping_frames_wait_in_order),
        PAIR_TEST(a_heavy_frame_keeps_settings_that_changed_meanwhile),
        PAIR_TEST(a_change_to_the_same_setting_waits_and_wins),
        PAIR_TEST(heavy_frames_elsewhere_run_side_by_side),
        PAIR_TEST(a_frame_that_keeps_another_waiting_is_abandoned),
        PAIR_TEST(a_light_frame_does_not_wait_for_a_whole_crowd),
        PAIR_TEST(a_crowd_cannot_take_every_worker),
        PAIR_TEST(a_painter_may_go_while_its_frame_runs),
        PAIR_TEST(a_layer_may_go_under_a_running_frame),
        PAIR_TEST(a_resize_starts_a_running_frame_again),
        PAIR_TEST(an_idle_scene_gives_back_its_staging_and_sleeps),
        PAIR_TEST(a_long_line_of_large_frames_takes_little_comparing),
        PAIR_TEST(tag_names_are_freed_beside_a_heavy_frame),
        cmocka_unit_test(any_number_of_threads_draws_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
