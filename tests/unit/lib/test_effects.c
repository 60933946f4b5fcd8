/* Shape clips, shadows, blurs and conic gradients, against a real daemon: their state and errors.
 */
#include <math.h>
#include <sys/socket.h>

#include "draw/shadow.h"
#include "screen.h"
#include "support.h"

enum {
    WIDTH = 64,
    HEIGHT = 48,
    WHITE = 0xffffff,
    RED = 0xff0000,
};

static rd_screen *screen;
static rd_picture *shot;

static int set_up(void **state)
{
    (void)state;
    screen =
        rd_connect_virtual(WIDTH, HEIGHT, NULL, (const char *[]){"--client-memory", "8M", NULL});
    shot = NULL;
    return rd_commit(screen) < 0;
}

static int tear_down(void **state)
{
    (void)state;
    rd_close(screen);
    return 0;
}

static void show(void)
{
    commit_and_shoot(screen, &shot);
}

static void expect_refusal(int status, const char *words)
{
    assert_int_equal(rd_commit(screen), status);
    assert_contains(rd_error(screen), words);
}

/* Clears to a colour that is new, and returns a bit for each column of row 20 that gets it. */
static uint64_t columns_in_clip(void)
{
    static uint32_t color;
    uint64_t columns = 0;
    rd_clear(screen, rd_rgb(++color));
    show();
    for (int x = 0; x < WIDTH; x++)
        columns |= (uint64_t)(pixel_of(shot, x, 20) == color) << x;
    return columns;
}

static uint64_t columns_at(int x, int width)
{
    return UINT64_MAX >> (64 - width) << x;
}

/* Adds a clip to those columns in one of the ways that there are, under a passing transform. */
static void clip_to_columns(int x, int width, uint32_t way)
{
    rd_translate(screen, x, 0);
    if (way < 2) {
        rd_clip_rect(screen, 0, 0, width, HEIGHT, way ? 5 : 0);
    } else {
        rd_path_t *path = rd_path_create(screen);
        rd_path_move_to(path, 0, 0);
        rd_path_lines_to(path, (const rd_vector[]){{width, 0}, {width, 40}, {0, 40}}, 3);
        rd_clip_kept_path(screen, path);
        rd_path_free(path);
    }
    rd_translate(screen, -x, 0);
}

static void test_clips_follow_any_order_of_calls(void **state)
{
    (void)state;
    struct {
        uint64_t box, shapes;
    } stack[6] = {{UINT64_MAX, UINT64_MAX}}, *now = stack;
    uint64_t seed = 1;
    for (int step = 0; step < 3000; step++) {
        uint32_t choice = random_next(&seed) % 16;
        int x = random_between(&seed, 0, 20), width = random_between(&seed, 30, WIDTH - x);
        if (choice < 4) {
            clip_to_columns(x, width, choice);
            now->shapes &= columns_at(x, width);
        } else if (choice < 6 && now < stack + 5) {
            rd_save(screen);
            now[1] = now[0];
            now++;
        } else if (choice < 9 && now > stack) {
            rd_restore(screen);
            now--;
        } else if (choice == 9) {
            rd_clip(screen, x, 0, width, HEIGHT);
            now->box = columns_at(x, width);
        } else if (choice == 10) {
            rd_clip_off(screen);
            now->box = now->shapes = UINT64_MAX;
        } else if (choice == 11) {
            rd_pixel(screen, 0, 0);
            rd_discard(screen);
        } else if (choice == 12) {
            rd_circle(screen, 0, 0, -1);
            expect_refusal(RD_ERROR_INVALID, "radius");
        } else {
            assert_int_equal(columns_in_clip(), now->box & now->shapes);
        }
    }
}

static void test_a_path_clip_keeps_the_fill_rule_of_its_call(void **state)
{
    (void)state;
    const char *twice = "M0 0h30v40H0z M10 0h30v40H10z";
    rd_clip_path(screen, twice);
    rd_fill_rule(screen, RD_NON_ZERO);
    assert_int_equal(columns_in_clip(), columns_at(0, 10) | columns_at(30, 10));
    rd_fill_path(screen, "M0 0h30v40H0z M0 0h30v40H0z");
    show();
    assert_int_equal(pixel_of(shot, 5, 20), WHITE);
    rd_clip_off(screen);
    rd_clip_path(screen, twice);
    rd_fill_rule(screen, RD_EVEN_ODD);
    assert_int_equal(columns_in_clip(), columns_at(0, 40));
    rd_clip_path(screen, "");
    assert_int_equal(columns_in_clip(), 0);
}

static void test_a_clip_in_force_is_sent_once(void **state)
{
    (void)state;
    rd_clip_path(screen, "M0 0a30 30 0 1 0 1 0z");
    show();
    rd_pixel(screen, 0, 0);
    assert_in_range(wire_buffer_size(&screen->link.out), 1, 48);
}

static void test_bad_calls_refuse_the_frame_and_change_nothing(void **state)
{
    (void)state;
    rd_clip_rect(screen, 0, 0, -1, 5, 0);
    expect_refusal(RD_ERROR_INVALID, "clip-rect: width");
    rd_clip_rect(screen, 0, 0, 5, 5, 32768);
    expect_refusal(RD_ERROR_LIMIT, "clip-rect: radius");
    rd_clip_path(screen, "M0 0h5v5L");
    expect_refusal(RD_ERROR_INVALID, "clip-path: expected a number");
    rd_clip_path(screen, NULL);
    expect_refusal(RD_ERROR_INVALID, "clip-path: the path is NULL");
    rd_clip_kept_path(screen, NULL);
    expect_refusal(RD_ERROR_INVALID, "clip-path: the path is NULL");
    rd_shadow(screen, 16385, 0, 0, rd_rgb(RED));
    expect_refusal(RD_ERROR_LIMIT, "shadow: dx");
    rd_shadow(screen, 0, 0, 513, rd_rgb(RED));
    expect_refusal(RD_ERROR_LIMIT, "shadow: blur");
    rd_blur(screen, 0, 0, 9, 9, 257);
    expect_refusal(RD_ERROR_LIMIT, "blur: radius");
    rd_blur(screen, 0, 0, -9, 9, 2);
    expect_refusal(RD_ERROR_INVALID, "blur: width");
    rd_gradient_conic(screen, 0, 0, NAN, &(rd_stop){0}, 1);
    assert_true(rd_commit(screen) < 0);
    assert_contains(rd_error(screen), "gradient: the angle");
    assert_int_equal(columns_in_clip(), UINT64_MAX);

    for (int i = 0; i < WIRE_CLIPS_MAX; i++)
        clip_to_columns(i / 2, 32, 1);
    show();
    clip_to_columns(0, 1, 0);
    expect_refusal(RD_ERROR_LIMIT, "clip-rect: clips nest at most 64 deep");
    assert_int_equal(columns_in_clip(), columns_at(31, 1));
}

/* The second frame is on its way before the library hears that the clip was refused. */
static void test_no_frame_is_drawn_without_a_refused_clip(void **state)
{
    (void)state;
    rd_path_t *path = rd_path_create(screen);
    rd_path_move_to(path, 0, 0);
    for (int i = 0; i < 300000; i++)
        rd_path_line_to(path, i % 2 ? 9 : 0, i % 3);
    rd_mark(screen, 5);
    rd_clip_kept_path(screen, path);
    rd_mark(screen, 6);
    for (int i = 0; i < 2; i++) {
        rd_clear(screen, rd_rgb(RED));
        assert_int_equal(rd_commit_nowait(screen, NULL), RD_OK);
    }
    rd_clip_off(screen);
    show();
    assert_int_equal(pixel_of(shot, 30, 30), 0);
    const rd_event *event = rd_next_event(screen, 0);
    assert_true(event && event->type == RD_EVENT_REFUSED && event->mark == 5);
    assert_contains(event->text, "clip-path: ");
}

static void test_a_shadow_is_state_and_ignores_the_transform(void **state)
{
    (void)state;
    rd_scale(screen, 2, 2);
    rd_shadow(screen, 10, 0, 0, rd_rgb(RED));
    rd_save(screen);
    rd_shadow_off(screen);
    rd_fill_rect(screen, 0, 0, 2, 2);
    show();
    rd_restore(screen);
    rd_fill_rect(screen, 0, 10, 2, 2);
    rd_discard(screen);
    rd_fill_rect(screen, 0, 5, 2, 2);
    show();
    assert_int_equal(pixel_of(shot, 10, 0) | pixel_of(shot, 10, 20), 0);
    for (int x = 4; x < WIDTH; x++)
        assert_int_equal(pixel_of(shot, x, 10), x >= 10 && x < 14 ? RED : 0);
}

static void test_nested_groups_cast_one_shadow(void **state)
{
    (void)state;
    rd_shadow(screen, -10, 0, 0, rd_rgb(RED));
    shadow_group_begin(screen);
    for (int x = 10; x <= 20; x += 10) {
        shadow_group_begin(screen);
        rd_fill_rect(screen, x, 0, 5, 5);
        shadow_group_end(screen);
    }
    shadow_group_end(screen);
    rd_fill_rect(screen, 30, 0, 5, 5);
    show();
    for (int x = 0; x <= 30; x += 10)
        assert_int_equal(pixel_of(shot, x, 0), x % 20 ? WHITE : RED);
}

/* To cover its box, this picture is drawn larger and cut. */
static void test_a_covering_picture_casts_the_shadow_of_its_box(void **state)
{
    (void)state;
    rd_picture *picture = rd_picture_create(screen, 3, 1, RD_FORMAT_XRGB);
    size_t stride;
    memset(rd_picture_pixels(picture, &stride), 255, 12);
    rd_shadow(screen, 0, 20, 0, rd_rgb(RED));
    rd_draw_picture_fit(screen, 20, 0, picture, 12, 10, RD_FIT_COVER);
    show();
    for (int x = 0; x < WIDTH; x++) {
        assert_int_equal(pixel_of(shot, x, 5), x >= 20 && x < 32 ? WHITE : 0);
        assert_int_equal(pixel_of(shot, x, 25), x >= 20 && x < 32 ? RED : 0);
    }
}

static void test_a_conic_gradient_runs_clockwise_from_its_angle(void **state)
{
    (void)state;
    const rd_stop stops[] = {{0.25, rd_rgb(RED)}, {0.25, rd_rgb(WHITE)}};
    rd_translate(screen, 30, 20);
    rd_gradient_conic(screen, 0, 0, 90, stops, 2);
    rd_translate(screen, -30, -20);
    rd_fill_rect(screen, 0, 0, WIDTH, HEIGHT);
    show();
    for (int i = 0; i < 4; i++)
        assert_int_equal(pixel_of(shot, i & 1 ? 35 : 25, i & 2 ? 25 : 15), i == 2 ? RED : WHITE);
}

static void test_the_state_outlasts_a_reconnection(void **state)
{
    (void)state;
    clip_to_columns(5, 50, 2);
    rd_save(screen);
    clip_to_columns(10, 50, 1);
    rd_shadow(screen, 0, 10, 0, rd_rgb(RED));
    show();
    assert_int_equal(shutdown(screen->link.socket, SHUT_RDWR), 0);
    assert_int_equal(rd_commit(screen), RD_ERROR_CONNECTION);
    assert_int_equal(rd_wait(screen, 10000), RD_OK);
    assert_int_equal(columns_in_clip(), columns_at(10, 45));
    rd_pixel(screen, 20, 20);
    show();
    assert_int_equal(pixel_of(shot, 20, 30), RED);
    rd_restore(screen);
    assert_int_equal(columns_in_clip(), columns_at(5, 50));
}

static void test_an_earlier_daemon_is_named(void **state)
{
    (void)state;
    screen->link.peer.version = 1;
    for (int call = 0; call < 4; call++) {
        static const char *const names[] = {
            "clip-rect: ", "shadow: ", "blur: ", "gradient conic: "};
        rd_save(screen);
        if (call == 0)
            rd_clip_rect(screen, 0, 0, 9, 9, 2);
        else if (call == 1)
            rd_shadow(screen, 1, 1, 1, rd_rgb(RED));
        else if (call == 2)
            rd_blur(screen, 0, 0, 9, 9, 2);
        else
            rd_gradient_conic(screen, 0, 0, 0, &(rd_stop){0}, 1);
        expect_refusal(RD_ERROR_UNSUPPORTED, "too old");
        assert_contains(rd_error(screen), names[call]);
        rd_restore(screen);
        assert_int_equal(columns_in_clip(), UINT64_MAX);
    }
}

#define EFFECT_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        EFFECT_TEST(test_clips_follow_any_order_of_calls),
        EFFECT_TEST(test_a_path_clip_keeps_the_fill_rule_of_its_call),
        EFFECT_TEST(test_a_clip_in_force_is_sent_once),
        EFFECT_TEST(test_bad_calls_refuse_the_frame_and_change_nothing),
        EFFECT_TEST(test_no_frame_is_drawn_without_a_refused_clip),
        EFFECT_TEST(test_a_shadow_is_state_and_ignores_the_transform),
        EFFECT_TEST(test_nested_groups_cast_one_shadow),
        EFFECT_TEST(test_a_covering_picture_casts_the_shadow_of_its_box),
        EFFECT_TEST(test_a_conic_gradient_runs_clockwise_from_its_angle),
        EFFECT_TEST(test_the_state_outlasts_a_reconnection),
        EFFECT_TEST(test_an_earlier_daemon_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
