/* Paths that are built by calls, against a real daemon. tests/e2e/test_lib_paths.py compares their
 * curves with Cairo's. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "screen.h"
#include "support.h"

enum {
    WHITE = 0xffffff
};

static rd_screen *screen;
static rd_path_t *path;
static rd_picture *shot;

static int set_up(void **state)
{
    (void)state;
    screen = rd_connect_virtual(160, 120, NULL, (const char *[]){"--client-memory", "8M", NULL});
    path = rd_path_create(screen);
    shot = NULL;
    return !path || rd_commit(screen) < 0;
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

static void add_square(rd_path_t *to, double x, double y)
{
    rd_path_move_to(to, x, y);
    rd_path_lines_to(to, (const rd_vector[]){{x + 4, y}, {x + 4, y + 4}, {x, y + 4}}, 3);
    rd_path_close(to);
}

static uint64_t daemon_memory(void)
{
    size_t count = 0;
    const rd_stat *stats = rd_stats(screen, &count);
    for (size_t i = 0; i < count; i++)
        if (strcmp(stats[i].name, "memory") == 0)
            return stats[i].value;
    fail();
    return 0;
}

/* What the frame has queued and not yet sent. */
static size_t queued(void)
{
    return wire_buffer_size(&screen->link.out);
}

static void test_fractions_cover_their_share_of_a_pixel(void **state)
{
    (void)state;
    add_square(path, 10.25, 20.5);
    rd_antialias(screen, true);
    rd_fill_kept_path(screen, path);
    show();
    assert_int_equal(pixel_of(shot, 12, 22), WHITE);
    assert_int_equal(pixel_of(shot, 10, 22), 0xbfbfbf); /* three quarters */
    assert_int_equal(pixel_of(shot, 14, 22), 0x404040); /* a quarter */
    assert_int_equal(pixel_of(shot, 14, 24), 0x202020); /* an eighth */
    assert_int_equal(pixel_of(shot, 9, 22) | pixel_of(shot, 12, 25), 0);
}

static void test_a_path_is_sent_again_only_when_it_has_changed(void **state)
{
    (void)state;
    for (int i = 0; i < 20; i++)
        add_square(path, 5 * i, 0);
    size_t whole = 80 * sizeof(rd_vector);
    rd_fill_kept_path(screen, path);
    rd_stroke_kept_path(screen, path);
    assert_in_range(queued(), whole, whole + 200);
    show();
    rd_fill_kept_path(screen, path);
    assert_int_equal(queued(), 16);
    add_square(path, 0, 50);
    rd_fill_kept_path(screen, path);
    assert_in_range(queued(), whole, whole + 300);
    show();
    assert_int_equal(pixel_of(shot, 1, 51), WHITE);
}

static void test_a_frame_keeps_what_it_has_drawn(void **state)
{
    (void)state;
    for (int i = 0; i < 6; i++) {
        add_square(path, 10 * i, 0);
        /* The last of these is drawn through a mask. */
        for (int y = 0; y < 3; y++) {
            rd_fill_kept_path(screen, path);
            rd_translate(screen, 0, y < 2 ? 10 : -20);
        }
        rd_path_clear(path);
        add_square(path, 10 * i, 50); /* never drawn */
        rd_path_clear(path);
        if (i % 2) {
            rd_path_free(path);
            path = rd_path_create(screen);
        }
    }
    show();
    for (int y = 0; y < 120; y++)
        for (int x = 0; x < 160; x++)
            assert_int_equal(pixel_of(shot, x, y),
                             x < 60 && y < 30 && x % 10 < 4 && y % 10 < 4 ? WHITE : 0);
}

static void assert_spoilt(int status, const char *words)
{
    assert_int_equal(rd_status(screen), status);
    assert_contains(rd_error(screen), words);
    add_square(path, 0, 0);
    for (int i = 0; i < 2; i++) {
        rd_mark(screen, 7);
        rd_fill_kept_path(screen, path);
        assert_int_equal(rd_commit(screen), status);
        assert_contains(rd_error(screen), words);
        assert_memory_equal(rd_error(screen), "fill-path: ", 11);
        assert_int_equal(rd_error_mark(screen), 7);
    }
    show();
    assert_int_equal(pixel_of(shot, 1, 1), 0);
    rd_path_clear(path);
    rd_fill_kept_path(screen, path);
    show();
}

static void test_a_bad_call_spoils_the_path_until_it_is_cleared(void **state)
{
    (void)state;
    rd_path_move_to(path, NAN, 0);
    assert_spoilt(RD_ERROR_INVALID, "move_to: x is not a number");
    rd_path_line_to(path, 0, -INFINITY);
    assert_spoilt(RD_ERROR_LIMIT, "line_to: y -inf is outside -8388607 to 8388607");
    rd_path_quad_to(path, 1e300, 0, 0, 0);
    assert_spoilt(RD_ERROR_LIMIT, "quad_to: x 1e+300 is outside");
    rd_path_cubic_to(path, 0, 0, 0, NAN, 0, 0);
    assert_spoilt(RD_ERROR_INVALID, "cubic_to: y is not a number");
    rd_path_lines_to(path, (const rd_vector[]){{0, 0}, {1, 1}, {2, NAN}}, 3);
    assert_spoilt(RD_ERROR_INVALID, "lines_to: points[2]: y is not a number");
    rd_path_lines_to(path, NULL, 1);
    assert_spoilt(RD_ERROR_INVALID, "lines_to: the points are NULL");
    rd_path_lines_to(path, &(rd_vector){0}, SIZE_MAX);
    assert_spoilt(RD_ERROR_LIMIT, "lines_to: more than 1000000 points");
    rd_path_arc(path, 0, 0, -1, 0, 90);
    assert_spoilt(RD_ERROR_INVALID, "arc: radius -1 is outside 0 to");
    rd_path_arc(path, 0, 0, 1, 0, NAN);
    assert_spoilt(RD_ERROR_INVALID, "arc: end is not a number");
    rd_path_arc(path, 8e6, 0, 8e6, 0, 90);
    assert_spoilt(RD_ERROR_LIMIT, "arc: a point is outside");
    rd_path_add_svg(path, "M0 0 h9 x");
    assert_spoilt(RD_ERROR_INVALID, "add_svg: expected a command at character 9");
    for (int i = 0; i <= WIRE_VERTICES_MAX; i++)
        rd_path_line_to(path, 0, 0);
    assert_spoilt(RD_ERROR_LIMIT, "line_to: more than 1000000 points");
}

static void test_null_and_foreign_paths(void **state)
{
    (void)state;
    assert_null(rd_path_create(NULL));
    rd_fill_kept_path(NULL, path);
    rd_stroke_kept_path(screen, NULL);
    assert_int_equal(rd_commit(screen), RD_ERROR_INVALID);
    assert_string_equal(rd_error(screen), "path: the path is NULL");

    rd_screen *other = rd_connect(rd_socket_path(screen));
    rd_fill_kept_path(other, path);
    assert_int_equal(rd_commit(other), RD_ERROR_INVALID);
    assert_string_equal(rd_error(other), "fill-path: the path is another screen's");
    rd_close(other);

    rd_path_close(path);
    rd_path_lines_to(path, NULL, 0);
    rd_path_add_svg(path, NULL);
    rd_stroke_kept_path(screen, path);
    assert_int_equal(path->outline.verb_count, 0);
    show();
}

/* A path that draws nothing, and takes 17 bytes a point in the daemon. */
static void add_padding(rd_path_t *to, int points)
{
    for (int i = 0; i < points; i++)
        rd_path_move_to(to, 0, 0);
}

static void test_paths_are_charged_and_one_that_did_not_fit_is_sent_again(void **state)
{
    (void)state;
    uint64_t before = daemon_memory();
    rd_path_t *paths[16] = {0};
    int count = 0, status = RD_OK;
    for (; status == RD_OK && count < 16; count++) {
        paths[count] = rd_path_create(screen);
        add_padding(paths[count], 50000);
        add_square(paths[count], 5 * count, 0);
        rd_fill_kept_path(screen, paths[count]);
        status = rd_commit(screen);
    }
    assert_int_equal(status, RD_ERROR_LIMIT);
    assert_memory_equal(rd_error(screen), "path: ", 6);
    assert_contains(rd_error(screen), "the client's memory limit");
    assert_in_range(count, 7, 10);

    rd_path_free(paths[0]);
    rd_path_free(paths[1]);
    rd_fill_kept_path(screen, paths[count - 1]);
    show();
    assert_int_equal(pixel_of(shot, 5 * count - 4, 1), WHITE);
    for (int i = 2; i < count; i++)
        rd_path_free(paths[i]);
    assert_in_range(daemon_memory(), 0, before + 500000);
}

static void test_a_path_outlasts_a_refused_or_discarded_frame(void **state)
{
    (void)state;
    add_square(path, 0, 0);
    rd_circle(screen, 0, 0, -1);
    rd_fill_kept_path(screen, path);
    assert_int_equal(rd_commit(screen), RD_ERROR_INVALID);
    add_square(path, 10, 0);
    rd_fill_kept_path(screen, path);
    rd_discard(screen);
    rd_translate(screen, 0, 10);
    rd_fill_kept_path(screen, path);
    show();
    assert_int_equal(pixel_of(shot, 1, 1) | pixel_of(shot, 11, 1), 0);
    assert_int_equal(pixel_of(shot, 1, 11) & pixel_of(shot, 11, 11), WHITE);
}

static void draw_churning_frame(int frame)
{
    char data[64];
    (void)snprintf(data, sizeof data, "M%d 9h5v5z", frame);
    rd_path_t *brief = rd_path_create(screen);
    add_square(brief, 20, 20);
    rd_path_clear(path);
    add_padding(path, 100 + frame % 7);
    add_square(path, 0, 0);
    for (int i = 0; i < 2; i++) {
        rd_fill_path(screen, data);
        rd_fill_kept_path(screen, brief);
        rd_stroke_kept_path(screen, path);
    }
    rd_path_free(brief);
    assert_int_equal(rd_commit(screen), RD_OK);
}

static void test_memory_stays_flat(void **state)
{
    (void)state;
    for (int frame = 0; frame < 700; frame++)
        draw_churning_frame(frame);
    uint64_t before = daemon_memory();
    for (int frame = 700; frame < 3000; frame++)
        draw_churning_frame(frame);
    assert_in_range(daemon_memory(), before - 2000, before + 2000);
    assert_in_range(screen->paths.last_id, 2, PATH_DATA_SETS * PATH_DATA_WAYS + 2);
}

static void test_repeated_path_data_is_kept(void **state)
{
    (void)state;
    char data[64];
    /* More strings than the cache holds, through one buffer. */
    for (int i = 0; i < 600; i++) {
        (void)snprintf(data, sizeof data, "M%d %dh2v2h-2z", i % 40 * 4, i / 40 * 8);
        rd_save(screen);
        for (int use = 0; use < 3; use++) {
            rd_fill_path(screen, data);
            rd_translate(screen, 0, 2);
        }
        rd_restore(screen);
    }
    show();
    for (int y = 0; y < 120; y++)
        for (int x = 0; x < 160; x++)
            assert_int_equal(pixel_of(shot, x, y), x % 4 < 2 && y % 8 < 6 ? WHITE : 0);
    rd_path(screen, data);
    assert_int_equal(queued(), 16);
    for (int use = 0; use < 3; use++) {
        rd_path(screen, "M0 0 L");
        assert_int_equal(rd_commit(screen), RD_ERROR_INVALID);
        assert_contains(rd_error(screen), "path: expected a number");
    }
}

#define PATH_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        PATH_TEST(test_fractions_cover_their_share_of_a_pixel),
        PATH_TEST(test_a_path_is_sent_again_only_when_it_has_changed),
        PATH_TEST(test_a_frame_keeps_what_it_has_drawn),
        PATH_TEST(test_a_bad_call_spoils_the_path_until_it_is_cleared),
        PATH_TEST(test_null_and_foreign_paths),
        PATH_TEST(test_paths_are_charged_and_one_that_did_not_fit_is_sent_again),
        PATH_TEST(test_a_path_outlasts_a_refused_or_discarded_frame),
        PATH_TEST(test_memory_stays_flat),
        PATH_TEST(test_repeated_path_data_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
