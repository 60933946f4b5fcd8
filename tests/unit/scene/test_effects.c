/* Shape clips, shadows and blurs: their limits, their memory and their time. test_random.c compares
 * their pixels and tags with a model's. */
#include "pair.h"
#include "raster/color.h"
#include "scene/internal.h"
#include "scene/record/clip_stack.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    GLYPH = 12,
};

#define WHITE UINT32_C(0xffffffff)
#define SCREEN box_at(0, 0, WIDTH, HEIGHT)

static void clip_to(struct client *client, struct shape shape)
{
    assert_true(painter_add_clip(client->painter, &shape, &rig.fault));
}

static void lift_clips(struct client *client)
{
    assert_true(painter_keep_clips(client->painter, 0, &rig.fault));
}

static void set_style(struct client *client, bool antialias, struct matrix matrix)
{
    struct style style = *painter_style(client->painter);
    style.antialias = antialias;
    style.matrix = matrix;
    assert_true(painter_set_style(client->painter, &style, &rig.fault));
}

static uint32_t *take_screen(void)
{
    size_t bytes = box_area(SCREEN) * sizeof(uint32_t);
    rig_show(&rig);
    return memcpy(test_malloc(bytes), rig.screen, bytes);
}

static void expect_screen(uint32_t *expected)
{
    rig_show(&rig);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        if (rig.screen[i] != expected[i])
            fail_msg("(%d, %d) is %08x, not %08x", i % WIDTH, i / WIDTH, rig.screen[i],
                     expected[i]);
    test_free(expected);
}

static const struct path *triangle(void)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE, PATH_LINE};
    static const struct vec points[] = {{0, 0}, {WIDTH, 0}, {0, HEIGHT}};
    static const struct path path = {verbs, points, 3, 3};
    return &path;
}

/* These are large enough for many strips, and for the short cut through a rounded box. */
static void a_clip_covers_what_its_fill_covers(void **state)
{
    (void)state;
    const struct {
        struct shape shape;
        struct matrix matrix;
    } cases[] = {
        {filled_rect(box_at(-20, 30, 1900, 1000), 24), MATRIX_IDENTITY},
        {filled_rect(box_at(300, 20, 1001, 1001), 500), {1, 0, 0, 1, 7, 9}},
        {filled_rect(box_at(10, 10, 600, 400), 150), {2.5, 0, 0, 1.5, 0.25, 0.5}},
        {filled_rect(box_at(10, 10, 900, 500), 99), {0, 1, -2, 0, 1500, 3}},
        {filled_rect(box_at(10, 10, 900, 500), 0), {1.5, 0, 0, 1.5, 0.25, 0}},
        {filled_rect(box_at(10, 10, 900, 500), 0), {2, 0, 0, -2, 0, 1050}},
        {filled_rect(box_at(400, 0, 900, 500), 60), {0.8, 0.6, -0.6, 0.8, 0, 0}},
        {{SHAPE_PATH, true, .path = triangle()}, MATRIX_IDENTITY},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        client_clear(&ann, BLUE);
        set_style(&ann, true, cases[i].matrix);
        client_draw(&ann, cases[i].shape, 0xffe08020);
        client_commit(&ann);
        uint32_t *filled = take_screen();
        client_clear(&ann, BLUE);
        set_style(&ann, false, cases[i].matrix);
        clip_to(&ann, cases[i].shape);
        client_clear(&ann, 0xffe08020);
        lift_clips(&ann);
        client_commit(&ann);
        expect_screen(filled);
    }
}

/* Masks are shared between clips that differ only in their place. Among those are clips that also
 * differ in one number, or that an edge of the layer or an outer clip cuts. */
static void repeated_clips_cover_what_their_fills_cover(void **state)
{
    (void)state;
    uint32_t *filled = NULL;
    set_style(&ann, true, MATRIX_IDENTITY);
    for (int clipped = 0; clipped < 2; clipped++) {
        uint64_t seed = 1;
        client_clear(&ann, BLUE);
        clip_to(&ann, filled_rect(box_at(-400, 100, 2400, 1100), 300));
        for (int32_t i = 0; i < 41 * 24; i++) {
            uint32_t odd = random_next(&seed) % 16;
            struct box box =
                box_at(i % 41 * 48 - 9, i / 41 * 48 - 9, 40 + (odd == 0), 40 + (odd == 1));
            struct shape shape = filled_rect(box, odd == 2 ? 9 : 17);
            struct box part = box_at(box.x0 + (odd == 3), box.y0, 40, 40);
            painter_set_clip(ann.painter, &part);
            if (clipped)
                clip_to(&ann, shape);
            client_draw(&ann, clipped ? filled_rect(SCREEN, 0) : shape, RED);
            assert_true(painter_keep_clips(ann.painter, 1, &rig.fault));
        }
        painter_set_clip(ann.painter, NULL);
        lift_clips(&ann);
        client_commit(&ann);
        filled = clipped ? filled : take_screen();
    }
    /* Where two rims cross, the two ways round differently. */
    rig_show(&rig);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        assert_in_range(abs((int)(filled[i] & 255) - (int)(rig.screen[i] & 255)), 0, 1);
    test_free(filled);
}

static void a_plain_box_clip_takes_no_memory_and_hides_ops(void **state)
{
    (void)state;
    size_t used = rig.memory.used;
    clip_to(&ann, filled_rect(box_at(0, 0, 2000, 700), 0));
    set_style(&ann, false, (struct matrix){1, 0, 0, 1, 0, 100});
    clip_to(&ann, filled_rect(box_at(0, 0, 2000, 2000), 0));
    assert_int_equal(rig.memory.used, used);
    for (int i = 0; i < 10; i++)
        client_clear(&ann, RED);
    client_commit(&ann);
    assert_true(rig_stats(&rig).hidden > 0);
    for (int32_t y = 0; y < HEIGHT; y++)
        assert_int_equal(rig_pixel(&rig, 5, y), y >= 100 && y < 700 ? RED : BLACK);
}

static void clips_are_counted(void **state)
{
    (void)state;
    struct shape shape = filled_rect(box_at(0, 0, 90, 90), 20);
    for (int i = 0; i < CLIP_DEPTH_MAX; i++)
        clip_to(&ann, shape);
    assert_false(painter_add_clip(ann.painter, &shape, &rig.fault));
    assert_fault(&rig.fault, FAULT_LIMIT, "nest at most 64 deep");
    painter_discard(ann.painter);
    client_clear(&ann, RED);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 45, 45), RED);
    assert_int_equal(rig_pixel(&rig, 0, 0), BLACK);
    assert_true(painter_keep_clips(ann.painter, 1, &rig.fault));
    assert_false(painter_keep_clips(ann.painter, 2, &rig.fault));
    assert_fault(&rig.fault, FAULT_INVALID, "in force, not 2");
}

static void clips_that_nothing_draws_through_are_freed_at_once(void **state)
{
    (void)state;
    size_t used = rig.memory.used;
    for (int i = 0; i < 1000; i++) {
        clip_to(&ann, (struct shape){SHAPE_PATH, true, .path = triangle()});
        lift_clips(&ann);
    }
    assert_int_equal(rig.memory.used, used);
}

static void a_clipped_clear_opens_an_opaque_layer(void **state)
{
    (void)state;
    client_clear(&ann, GREEN);
    client_layer(&ann, "top", SCREEN);
    client_clear(&ann, RED);
    client_commit(&ann);
    clip_to(&ann, filled_rect(box_at(10, 10, 50, 50), 20));
    client_clear(&ann, 0);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 35, 35), GREEN);
    assert_int_equal(rig_pixel(&rig, 10, 10), RED);
}

static void make_glyph(struct client *client)
{
    uint8_t coverage[GLYPH * GLYPH];
    memset(coverage, 255, sizeof coverage);
    assert_true(resources_create_mask(painter_resources(client->painter), 1,
                                      &(struct mask){coverage, GLYPH, GLYPH}, &rig.fault));
}

static void stamp(struct client *client, int32_t x, int32_t y, uint32_t color)
{
    painter_set_color(client->painter, color);
    assert_true(painter_masks(client->painter, &(struct mask_use){1, x, y}, 1, &rig.fault));
}

/* Only the second glyph's shadow is in view, and it falls on the first glyph. */
static void a_groups_shadow_lies_under_all_of_it(void **state)
{
    (void)state;
    make_glyph(&ann);
    painter_set_shadow(ann.painter, (struct point){-20, 0}, 0, BLUE);
    for (int32_t y = 0; y < 40; y += 20) {
        painter_set_group(ann.painter, y == 0 ? &(struct box){0, 0, 30, 10} : NULL);
        stamp(&ann, 0, y, RED);
        stamp(&ann, 26, y, GREEN);
    }
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 8, 5), RED);
    assert_int_equal(rig_pixel(&rig, 8, 25), BLUE);
    assert_int_equal(rig_pixel(&rig, 29, 5), GREEN);
    assert_int_equal(rig_pixel(&rig, 30, 5), BLACK);
    assert_int_equal(rig_pixel(&rig, 14, 5), BLACK);
}

static void a_group_ends_with_its_frame(void **state)
{
    (void)state;
    painter_set_group(ann.painter, &(struct box){0, 0, 1, 1});
    client_commit(&ann);
    client_fill(&ann, box_at(0, 0, 9, 9), RED);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 5, 5), RED);
}

/* The caster is as wide as the widest layer and more, and lies as far off as an offset reaches. */
static void a_shadow_is_cast_from_anywhere(void **state)
{
    (void)state;
    struct gradient_stop stops[] = {{0, 0x80ffffff}, {1, 0x80000000}};
    struct gradient_spec spec = {
        .to = {900, 0}, .matrix = MATRIX_IDENTITY, .stops = stops, .stop_count = 2};
    assert_true(painter_set_gradient(ann.painter, &spec, &rig.fault));
    client_layer(&ann, "wide", box_at(0, 0, LAYER_SIDE_MAX, 40));
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        int32_t by = sign * LAYER_SIDE_MAX;
        struct shape shape = filled_rect(box_at(-by - 100, -by - 100, 17000, 300), 0);
        painter_set_shadow(ann.painter, (struct point){by, by}, 4, WHITE);
        client_clear(&ann, BLACK);
        assert_true(painter_shape(ann.painter, &shape, &rig.fault));
        for (int32_t x = 0; x < LAYER_SIDE_MAX; x += LAYER_SIDE_MAX - WIDTH) {
            struct layer_change move = {LAYER_MOVE, "wide", .box.x0 = -x};
            assert_true(painter_change_layer(ann.painter, &move, &rig.fault));
            client_commit(&ann);
            for (int32_t i = 0; i < WIDTH; i++)
                assert_int_equal(rig_pixel(&rig, i, i % 40), 0xff808080);
        }
    }
}

/* A label of eight glyphs in two colours beside a round avatar. */
static void draw_row(struct client *client, int32_t x, int32_t y)
{
    clip_to(client, filled_rect(box_at(x, y, 49, 49), 24));
    client_fill(client, box_at(x - 5, y - 5, 60, 60), GREEN);
    lift_clips(client);
    painter_set_shadow(client->painter, (struct point){2, 3}, 4, 0xc0000000);
    painter_set_group(client->painter, &(struct box){0, 0, WIDTH, HEIGHT});
    for (int32_t i = 0; i < 8; i++)
        stamp(client, x + 50 + 9 * i, y + 4 * i, i % 2 ? RED : WHITE);
    painter_set_group(client->painter, NULL);
    painter_set_shadow(client->painter, (struct point){0, 0}, 0, 0);
}

static void draw_list(void)
{
    painter_budget(ann.painter)->limit = 16 << 20; /* half of the least default */
    make_glyph(&ann);
    client_clear(&ann, BLUE);
    clip_to(&ann, (struct shape){SHAPE_PATH, true, .path = triangle()});
    client_fill(&ann, SCREEN, 0x80ffffff);
    lift_clips(&ann);
    for (int32_t i = 0; i < 600; i++)
        draw_row(&ann, i % 20 * 95, i / 20 * 36);
    clip_to(&ann, filled_rect(box_at(200, 200, 900, 500), 40));
    assert_true(painter_blur(ann.painter, box_at(150, 250, 800, 600), 12, &rig.fault));
    assert_true(
        painter_copy(ann.painter, box_at(0, 0, 500, 500), (struct point){90, 99}, &rig.fault));
    client_commit(&ann);
}

static void hundreds_of_labels_and_avatars_are_the_same_on_any_threads(void **state)
{
    struct scene_config usual = pair_config;
    draw_list();
    uint32_t *first = take_screen();
    pair_tear_down(state);
    pair_config.threads = 1;
    pair_config.heavy_cost = NONE_HEAVY;
    pair_set_up(state);
    pair_config = usual;
    draw_list();
    expect_screen(first);
}

static void too_many_shadows_refuse_the_frame(void **state)
{
    (void)state;
    painter_budget(ann.painter)->limit = 8 << 20;
    painter_set_shadow(ann.painter, (struct point){5, 5}, 0, RED);
    painter_set_mark(ann.painter, 7);
    for (int i = 0; i < 9; i++)
        client_draw(&ann, (struct shape){SHAPE_LINE, .line = {{0, 0}, {WIDTH, HEIGHT}}}, WHITE);
    painter_set_mark(ann.painter, 8);
    client_expect_refusal(&ann, FAULT_LIMIT, "memory limit");
    assert_int_equal(ann.refusal.mark, 7);
    assert_int_equal(rig_show(&rig), 0);

    /* The shadow of a box takes no memory for its area. */
    painter_set_shadow(ann.painter, (struct point){5, 5}, 30, RED);
    for (int i = 0; i < 9; i++)
        client_draw(&ann, filled_rect(box_at(50, 50, 1800, 900), 30), WHITE);
    client_commit(&ann);
}

/* Its shadows fit the limit once, but not twice. */
static void an_interrupted_frame_is_charged_once(void **state)
{
    (void)state;
    struct budget *budget = painter_budget(ann.painter);
    budget->limit = 16 << 20;
    painter_set_shadow(ann.painter, (struct point){0, 5}, 0, RED);
    for (int i = 0; i < 6; i++)
        client_draw(&ann, (struct shape){SHAPE_LINE, .line = {{0, 0}, {WIDTH, HEIGHT}}}, WHITE);
    assert_int_equal(client_start(&ann), COMMIT_RUNNING);
    while (budget->used < 10 << 20)
        sched_yield();
    assert_true(rig_resize(&rig, WIDTH, HEIGHT - 1));
    assert_true(client_wait(&ann));
    assert_int_equal(rig_pixel(&rig, 0, 5), RED);
}

/* Each frame would take minutes. Its client leaves, and tearing down waits for its worker. */
static void slow_effects_leave_the_loop_and_can_be_cancelled(void **state)
{
    (void)state;
    for (int kind = 0; kind < 3; kind++) {
        for (int i = 0; kind == 0 && i < CLIP_DEPTH_MAX - 1; i++)
            clip_to(&ann, (struct shape){SHAPE_PATH, true, .path = triangle()});
        painter_set_shadow(ann.painter, (struct point){0, 0}, kind == 1 ? 256 : 0, RED);
        for (int i = 0; i < 20000; i++) {
            if (kind == 0) {
                assert_true(painter_keep_clips(ann.painter, CLIP_DEPTH_MAX - 1, &rig.fault));
                clip_to(&ann, filled_rect(SCREEN, 9));
            }
            if (kind == 2)
                assert_true(painter_blur(ann.painter, SCREEN, 256, &rig.fault));
            else
                client_fill(&ann, SCREEN, 0x80ffffff);
        }
        assert_int_equal(client_start(&ann), COMMIT_RUNNING);
        client_finish(&ann);
        client_init(&ann, &rig, USER);
    }
    assert_int_equal(rig_show(&rig), 0);
}

int main(void)
{
    pair_config = (struct scene_config){.width = WIDTH, .height = HEIGHT, .threads = 3};
    const struct CMUnitTest tests[] = {
        PAIR_TEST(a_clip_covers_what_its_fill_covers),
        PAIR_TEST(repeated_clips_cover_what_their_fills_cover),
        PAIR_TEST(a_plain_box_clip_takes_no_memory_and_hides_ops),
        PAIR_TEST(clips_are_counted),
        PAIR_TEST(clips_that_nothing_draws_through_are_freed_at_once),
        PAIR_TEST(a_clipped_clear_opens_an_opaque_layer),
        PAIR_TEST(a_groups_shadow_lies_under_all_of_it),
        PAIR_TEST(a_group_ends_with_its_frame),
        PAIR_TEST(a_shadow_is_cast_from_anywhere),
        PAIR_TEST(hundreds_of_labels_and_avatars_are_the_same_on_any_threads),
        PAIR_TEST(too_many_shadows_refuse_the_frame),
        PAIR_TEST(an_interrupted_frame_is_charged_once),
        PAIR_TEST(slow_effects_leave_the_loop_and_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
