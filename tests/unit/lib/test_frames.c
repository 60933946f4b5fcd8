/* The calls against a real daemon: errors and their marks, state, pictures and leaks. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "everything.h"
#include "screen.h"
#include "support.h"

static int fds_before;

static int open_screen(void **state)
{
    fds_before = count_fds();
    *state = rd_connect_virtual(160, 120, NULL, NULL);
    return rd_status(*state);
}

static int close_screen(void **state)
{
    rd_close(*state);
    return count_fds() != fds_before || waitpid(-1, NULL, WNOHANG) >= 0;
}

static uint32_t shown_at(rd_screen *screen, int x, int y)
{
    assert_int_equal(rd_commit(screen), RD_OK);
    rd_picture *screenshot = rd_screenshot(screen);
    uint32_t pixel = pixel_of(screenshot, x, y);
    rd_picture_free(screenshot);
    return pixel;
}

/* The call, between two good ones, must refuse the frame under its own mark. */
#define assert_refused(call, status, words)                \
    do {                                                   \
        rd_mark(screen, 1);                                \
        rd_clear(screen, rd_rgb(0xff0000));                \
        rd_mark(screen, __LINE__);                         \
        call;                                              \
        rd_mark(screen, 2);                                \
        rd_pixel(screen, 0, 0);                            \
        assert_int_equal(rd_commit(screen), status);       \
        assert_contains(rd_error(screen), words);          \
        assert_int_equal(rd_error_mark(screen), __LINE__); \
        assert_int_equal(shown_at(screen, 0, 0), 0);       \
        assert_string_equal(rd_error(screen), "");         \
    } while (0)

static void test_a_bad_call_refuses_its_frame(void **state)
{
    rd_screen *screen = *state;
    const rd_stop falling[] = {{.offset = 0.5}, {.offset = 0.25}};
    assert_refused(rd_fill_circle(screen, 0, 0, 32768), RD_ERROR_LIMIT, "fill-circle: radius");
    assert_refused(rd_line(screen, INT32_MIN, 0, 0, 0), RD_ERROR_LIMIT, "line: x0");
    assert_refused(rd_layer_move(screen, "none", 0, 0), RD_ERROR_NOT_FOUND, "none");
    assert_refused(rd_width(screen, -1), RD_ERROR_INVALID, "width:");
    assert_refused(rd_rotate(screen, INFINITY), RD_ERROR_INVALID, "rotate:");
    assert_refused(rd_scale(screen, 1e30, 1), RD_ERROR_LIMIT, "scale:");
    assert_refused(rd_clip(screen, 0, 0, -1, 1), RD_ERROR_INVALID, "clip: width -1");
    assert_refused(rd_cap(screen, 9), RD_ERROR_INVALID, "cap: 9");
    assert_refused(rd_dash(screen, (double[]){0}, 1, 0), RD_ERROR_INVALID, "dash:");
    assert_refused(rd_gradient_linear(screen, 0, 0, 1, 1, falling, 2), RD_ERROR_INVALID, "stop 2");
    assert_refused(rd_tag(screen, "caf\xe9"), RD_ERROR_INVALID, "not UTF-8 at byte 4");
    assert_refused(rd_layer_use(screen, NULL), RD_ERROR_INVALID, "layer: the name is empty");
    assert_refused(rd_polygon(screen, NULL, 3), RD_ERROR_INVALID, "polygon: the points are NULL");
    assert_refused(rd_pixels(screen, NULL, SIZE_MAX), RD_ERROR_LIMIT, "over the limit of 1000000");
    assert_refused(rd_flood(screen, 0, 0, 6), RD_ERROR_INVALID, "4 or 8");
    assert_refused(rd_path(screen, "M0 0 L"), RD_ERROR_INVALID, "path: expected a number");
    assert_refused(rd_restore(screen), RD_ERROR_INVALID, "restore: nothing is saved");
    assert_refused(rd_draw_picture(screen, 0, 0, rd_picture_load(screen, "gone.png"), 0, 0),
                   RD_ERROR_NOT_FOUND, "image: gone.png");
#if HAVE_TEXT
    assert_refused(rd_font(screen, "gone.ttf", 9), RD_ERROR_NOT_FOUND, "gone.ttf");
#else
    assert_refused(rd_text(screen, 0, 0, "a"), RD_ERROR_UNSUPPORTED, "built without text");
#endif
}

static void test_the_first_failure_outlasts_queries_until_it_is_taken(void **state)
{
    rd_screen *screen = *state;
    rd_restore(screen);
    rd_width(screen, -1);
    assert_contains(rd_error(screen), "width");
    assert_non_null(rd_info(screen));
    assert_int_equal(rd_status(screen), RD_OK);
    rd_pixel(screen, 0, 0);
    assert_int_equal(rd_take_error(screen), RD_ERROR_INVALID);
    assert_contains(rd_error(screen), "restore");
    assert_int_equal(shown_at(screen, 0, 0), 0xffffff);
}

static void test_state_outlasts_a_discarded_or_refused_frame(void **state)
{
    rd_screen *screen = *state;
    rd_color(screen, rd_rgb(0x123456));
    rd_pixel(screen, 0, 0);
    rd_discard(screen);
    rd_circle(screen, 0, 0, -1);
    rd_translate(screen, 5, 0);
    rd_pixel(screen, 0, 0);
    assert_int_equal(rd_commit(screen), RD_ERROR_INVALID);
    rd_pixel(screen, 0, 1);
    assert_int_equal(shown_at(screen, 5, 1), 0x123456);
    assert_int_equal(shown_at(screen, 0, 0) | shown_at(screen, 5, 0), 0);
}

static void test_transforms_compose_and_restore_undoes_everything(void **state)
{
    rd_screen *screen = *state;
    rd_translate(screen, 150, 0);
    rd_rotate(screen, -270);
    rd_scale(screen, 2, 3);
    rd_fill_path(screen, "M5 10h1v1h-1z");
    assert_int_equal(shown_at(screen, 117, 10) & shown_at(screen, 119, 11), 0xffffff);
    assert_int_equal(shown_at(screen, 116, 10) | shown_at(screen, 120, 11), 0);

    rd_picture *picture = rd_picture_create(screen, 2, 2, RD_FORMAT_ARGB), *shots[2];
    for (int i = 0; i < 2; i++) {
        rd_clear(screen, rd_rgb(0));
        rd_polygon(screen, (rd_point[]){{1, 1}, {50, 5}, {9, 45}}, 3);
        assert_int_equal(rd_commit(screen), RD_OK);
        shots[i] = rd_screenshot(screen);
        rd_save(screen);
        draw_everything(screen, picture, picture);
        rd_layer_hide(screen, "top");
        rd_layer_use(screen, "top");
        rd_pixel(screen, 0, 0);
        rd_restore(screen);
    }
    assert_memory_equal(rd_picture_pixels(shots[0], NULL), rd_picture_pixels(shots[1], NULL),
                        (size_t)160 * 120 * 4);
}

static void test_a_gradient_keeps_the_transform_it_was_set_under(void **state)
{
    rd_screen *screen = *state;
    const rd_stop halves[] = {{0.5, {255, 0, 0, 255}}, {0.5, {0, 0, 255, 255}}};
    rd_translate(screen, 100, 0);
    rd_gradient_linear(screen, 0, 0, 20, 0, halves, 2);
    rd_translate(screen, -100, 0);
    rd_fill_rect(screen, 0, 0, 160, 1);
    assert_int_equal(shown_at(screen, 0, 0), 0xff0000);
    assert_int_equal(shown_at(screen, 108, 0), 0xff0000);
    assert_int_equal(shown_at(screen, 111, 0), 0x0000ff);
}

static void test_a_plain_gradient_spreads_its_colours_evenly(void **state)
{
    rd_screen *screen = *state;
    const rd_rgba colors[] = {rd_rgb(0xff0000), rd_rgb(0x00ff00), rd_rgb(0x00ff00), rd_rgb(0xff)};
    assert_refused(rd_gradient(screen, 0, 0, 1, 1, colors, 0), RD_ERROR_INVALID, "gradient: ");
    rd_gradient(screen, 2, 0, 14, 0, colors, 4);
    rd_fill_rect(screen, 0, 0, 16, 1);
    assert_int_equal(shown_at(screen, 0, 0), 0xff0000);
    assert_int_equal(shown_at(screen, 7, 0), 0x00ff00);
    assert_int_equal(shown_at(screen, 9, 0), 0x00ff00);
    assert_int_equal(shown_at(screen, 15, 0), 0x0000ff);
}

static void test_frame_numbers_wrap_around(void **state)
{
    rd_screen *screen = *state;
    uint32_t frame = 0;
    screen->frame = SERIAL_QUERY - 2;
    for (int i = 0; i < 3; i++)
        assert_int_equal(rd_commit_nowait(screen, &frame), RD_OK);
    assert_int_equal(frame, 1);
    const rd_event *event;
    while ((event = rd_next_event(screen, 20000)) && event->frame != frame)
        assert_int_equal(event->type, RD_EVENT_SHOWN);
    assert_non_null(event);
    assert_int_equal(rd_commit(screen), RD_OK);
    assert_null(rd_next_event(screen, 0));
}

static void test_every_call_takes_a_null_or_failed_screen(void **state)
{
    (void)state;
    rd_screen *screens[] = {NULL, rd_connect("/no/such/socket")};
    const int statuses[] = {RD_ERROR_MEMORY, RD_ERROR_CONNECTION};
    for (int i = 0; i < 2; i++) {
        rd_screen *screen = screens[i];
        assert_int_equal(rd_status(screen), statuses[i]);
        rd_save(screen);
        draw_everything(screen, rd_picture_create(screen, 4, 4, RD_FORMAT_RGB), NULL);
        rd_restore(screen);
        assert_int_equal(rd_commit(screen), statuses[i]);
        assert_int_equal(rd_commit_nowait(screen, NULL), statuses[i]);
        assert_int_equal(rd_wait(screen, 0), statuses[i]);
        assert_int_equal(ask_everything(screen), ASKED_COUNT);
        assert_null(rd_screenshot(screen));
        assert_null(rd_next_event(screen, 0));
        assert_int_equal(rd_screen_width(screen), 0);
        rd_discard(screen);
        rd_close(screen);
    }
}

#if HAVE_IMAGES
static void test_each_format_is_saved_with_its_colours(void **state)
{
    rd_screen *screen = *state;
    /* Each is 0x804020 when drawn on black. */
    static const uint8_t pixels[][4] = {{0x20, 0x40, 0x80, 0xaa},
                                        {0x20, 0x40, 0x80, 0},
                                        {0xc0, 0x60, 0x30, 0xaa},
                                        {0x80, 0x40, 0x20}};
    char file[] = "/tmp/rasterd-test-XXXXXX";
    assert_int_equal(close(mkstemp(file)), 0);
    for (int format = RD_FORMAT_ARGB; format <= RD_FORMAT_RGB; format++) {
        size_t stride;
        rd_picture *picture = rd_picture_create(screen, 1, 1, format);
        void *memory = rd_picture_pixels(picture, &stride);
        memcpy(memory, pixels[format], stride);
        assert_int_equal(rd_picture_save(picture, file), RD_OK);
        rd_draw_picture(screen, format, 0, picture, 0, 0);
        rd_picture_free(picture);
        rd_draw_picture(screen, format, 1, rd_picture_load(screen, file), 0, 0);
        assert_int_equal(shown_at(screen, format, 0), 0x804020);
        assert_int_equal(shown_at(screen, format, 1), 0x804020);
    }
    unlink(file);
}

static void test_camera_formats_are_saved_with_their_colours(void **state)
{
    rd_screen *screen = *state;
    /* Two pixels each, of which the second is checked. */
    static const struct {
        size_t stride;
        enum rd_format format;
        uint32_t on_black;
        uint8_t bytes[8];
    } cases[] = {
        {6, RD_FORMAT_BGR, 0x804020, {1, 2, 3, 0x20, 0x40, 0x80}},
        {8, RD_FORMAT_BGRA, 0x804020, {1, 2, 3, 4, 0x30, 0x60, 0xc0, 0xaa}},
        {2, RD_FORMAT_GREY, 0x555555, {1, 0x55}},
        {4, RD_FORMAT_RGB565, 0xff4121, {1, 2, 0x04, 0xfa}},
    };
    char file[] = "/tmp/rasterd-test-XXXXXX";
    assert_int_equal(close(mkstemp(file)), 0);
    for (int i = 0; i < 4; i++) {
        size_t stride;
        rd_picture *picture = rd_picture_create(screen, 2, 1, cases[i].format);
        void *memory = rd_picture_pixels(picture, &stride);
        assert_int_equal(stride, cases[i].stride);
        memcpy(memory, cases[i].bytes, stride);
        assert_int_equal(rd_picture_save(picture, file), RD_OK);
        rd_draw_picture(screen, 0, i, rd_picture_load(screen, file), 0, 0);
        assert_int_equal(shown_at(screen, 1, i), cases[i].on_black);
    }
    unlink(file);
}

static void test_a_failed_save_raises_no_signal_and_keeps_the_old_file(void **state)
{
    rd_screen *screen = *state;
    char directory[] = "/tmp/rasterd-test-XXXXXX", file[64];
    (void)snprintf(file, sizeof file, "%s/a.png", mkdtemp(directory));
    assert_int_equal(rd_picture_save(rd_picture_create(screen, 3, 3, RD_FORMAT_RGB), file), RD_OK);

    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){10, before.rlim_max});
    rd_picture *large = rd_picture_create(screen, 500, 500, RD_FORMAT_RGB);
    int status = rd_picture_save(large, file);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_int_equal(status, RD_ERROR_SYSTEM);
    assert_contains(rd_error(screen), "a.png: cannot write it: File too large");
    assert_int_equal(rd_picture_width(rd_picture_load(screen, file)), 3);
    assert_true(unlink(file) == 0 && rmdir(directory) == 0);
}
#endif

#define SCREEN_TEST(test) cmocka_unit_test_setup_teardown(test, open_screen, close_screen)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCREEN_TEST(test_a_bad_call_refuses_its_frame),
        SCREEN_TEST(test_the_first_failure_outlasts_queries_until_it_is_taken),
        SCREEN_TEST(test_state_outlasts_a_discarded_or_refused_frame),
        SCREEN_TEST(test_transforms_compose_and_restore_undoes_everything),
        SCREEN_TEST(test_a_gradient_keeps_the_transform_it_was_set_under),
        SCREEN_TEST(test_a_plain_gradient_spreads_its_colours_evenly),
        SCREEN_TEST(test_frame_numbers_wrap_around),
        SCREEN_TEST(test_every_call_takes_a_null_or_failed_screen),
#if HAVE_IMAGES
        SCREEN_TEST(test_each_format_is_saved_with_its_colours),
        SCREEN_TEST(test_camera_formats_are_saved_with_their_colours),
        SCREEN_TEST(test_a_failed_save_raises_no_signal_and_keeps_the_old_file),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
