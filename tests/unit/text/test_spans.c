/* Spans when memory runs out, and with arguments that only C can give. */
#include <stdlib.h>
#include <string.h>

#include "lib/everything.h" /* for the leaks that fontconfig is forgiven */
#include "unit.h"

enum {
    WIDTH = 160,
    HEIGHT = 80,
    SPANS = 12
};

/* All the memory of spans is in arrays that grow. The call that takes this to 0 fails. */
static long reallocs_left;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_realloc(void *old, size_t size);
void *__wrap_realloc(void *old, size_t size);
void *__wrap_realloc(void *old, size_t size)
{
    return --reallocs_left == 0 ? NULL : __real_realloc(old, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Whether the latest call failed, which it may do only for want of memory. */
static bool ran_out(rd_screen *screen)
{
    int status = rd_take_error(screen);
    assert_true(status == RD_OK || status == RD_ERROR_MEMORY);
    return status != RD_OK;
}

/* Repeats only the call that fails, so the list must be as it was. Returns how many did. */
static int draw_spans(rd_screen *screen)
{
    static const char *const texts[] = {"Gate ", "שלום ", "4\n", "and more "};
    int failures = 0;
    rd_spans_begin(screen);
    for (int i = 0; i < SPANS; i++) {
        rd_font(screen, i % 2 ? "DejaVu Sans" : "DejaVu Serif", 9 + i);
        rd_gradient(screen, 0, 0, WIDTH, 0, (rd_rgba[]){rd_rgb(0xff00), rd_rgb(0xff0000U >> i)}, 2);
        if (i % 3)
            rd_color(screen, rd_rgb(0xffffffU >> i));
        for (rd_span(screen, texts[i % 4]); ran_out(screen); failures++)
            rd_span(screen, texts[i % 4]);
    }
    for (;; failures++) {
        rd_clear(screen, rd_rgb(0));
        rd_spans_box(screen, 0, 0, WIDTH, HEIGHT);
        rd_fill_rect(screen, 0, 0, 4, 4);
        int status = rd_commit(screen);
        if (status == RD_OK)
            return failures;
        assert_int_equal(status, RD_ERROR_MEMORY);
    }
}

static void test_each_array_can_fail_to_grow(void **state)
{
    (void)state;
    rd_screen *host = rd_connect_virtual(WIDTH, HEIGHT, NULL, NULL);
    assert_int_equal(draw_spans(host), 0);
    rd_picture *expected = rd_screenshot(host);
    assert_non_null(expected);
    int failures = 0;
    for (long nth = 1, left = 0; left <= 0; nth++) {
        rd_screen *screen = rd_connect(rd_socket_path(host));
        rd_clear(screen, rd_rgb(0xffffff));
        assert_int_equal(rd_commit(screen), RD_OK);
        reallocs_left = nth;
        failures += draw_spans(screen);
        left = reallocs_left;
        reallocs_left = 0;
        rd_picture *result = rd_screenshot(screen);
        assert_non_null(result);
        assert_memory_equal(rd_picture_pixels(result, NULL), rd_picture_pixels(expected, NULL),
                            (size_t)WIDTH * HEIGHT * 4);
        rd_close(screen);
    }
    assert_true(failures > 25);
    rd_close(host);
}

static void test_nulls_and_a_character_in_two_spans(void **state)
{
    (void)state;
    rd_spans_begin(NULL);
    rd_span(NULL, "a");
    rd_spans_box(NULL, 0, 0, 9, 9);
    assert_int_equal(rd_measure_spans(NULL, 0, NULL), RD_ERROR_MEMORY);

    rd_screen *screen = rd_connect_virtual(WIDTH, HEIGHT, NULL, NULL);
    rd_spans_begin(screen);
    rd_span(screen, "\xc3");
    rd_span(screen, NULL);
    rd_span(screen, "\xa9");
    rd_text_size spans, plain;
    assert_int_equal(rd_measure_spans(screen, 0, NULL), RD_OK);
    assert_int_equal(rd_measure_spans(screen, 0, &spans), RD_OK);
    assert_int_equal(rd_measure_text(screen, "é", 0, &plain), RD_OK);
    assert_true(spans.width > 0 && spans.width == plain.width);
    rd_close(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_array_can_fail_to_grow),
        cmocka_unit_test(test_nulls_and_a_character_in_two_spans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
