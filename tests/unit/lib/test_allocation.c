/* Fails each of the library's allocations in turn. The failure must be reported, and the same frame
 * drawn again must then be right, with nothing leaked. */
#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "everything.h"
#include "support.h"

enum {
    WIDTH = 160,
    HEIGHT = 120
};

static long countdown; /* the allocation that takes it to 0 fails */
static const char *failed_call;

static bool allocation_fails(const char *call)
{
    errno = ENOMEM;
    if (countdown == 1)
        failed_call = call;
    return --countdown == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names */
#define FAILING(type, name, failed, parameters, arguments)                 \
    type __real_##name parameters;                                         \
    type __wrap_##name parameters;                                         \
    type __wrap_##name parameters                                          \
    {                                                                      \
        return allocation_fails(#name) ? failed : __real_##name arguments; \
    }
FAILING(void *, malloc, NULL, (size_t size), (size))
FAILING(void *, calloc, NULL, (size_t count, size_t size), (count, size))
FAILING(void *, realloc, NULL, (void *old, size_t size), (old, size))
FAILING(char *, strdup, NULL, (const char *text), (text))
FAILING(int, memfd_create, -1, (const char *name, unsigned flags), (name, flags))

static unsigned long machine_bytes = 1UL << 30;

int __wrap_sysinfo(struct sysinfo *machine);
int __wrap_sysinfo(struct sysinfo *machine)
{
    *machine = (struct sysinfo){.totalram = machine_bytes, .mem_unit = 1};
    return 0;
}
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

static char png_file[] = "/tmp/rasterd-test-XXXXXX";

static rd_picture *grey_picture(rd_screen *screen, int side)
{
    size_t stride;
    rd_picture *picture = rd_picture_create(screen, side, side, RD_FORMAT_RGB);
    if (picture) {
        void *pixels = rd_picture_pixels(picture, &stride);
        memset(pixels, 200, stride * (size_t)side);
    }
    return picture;
}

/* A screenshot of the frame, or NULL if any step failed. */
static rd_picture *attempt(rd_screen *screen)
{
    rd_picture *small = grey_picture(screen, 8), *large = grey_picture(screen, 300);
    bool failed = false;
    rd_save(screen);
    rd_layer(screen, "top", 0, 0, 0, 0);
    rd_layer_remove(screen, "top");
    draw_everything(screen, small, large);
#if HAVE_IMAGES
    failed = rd_picture_save(small, png_file) < 0;
    if (!failed)
        rd_image(screen, 140, 0, png_file, 0, 0);
#endif
    rd_restore(screen);
    failed |= rd_commit(screen) < 0;
    failed |= ask_everything(screen) > 0;
    rd_picture_free(small);
    return failed ? NULL : rd_screenshot(screen);
}

static void test_each_allocation_can_fail(void **state)
{
    (void)state;
    int fds = count_fds(), reported = 0;
    assert_int_equal(close(mkstemp(png_file)), 0);
    rd_screen *host = rd_connect_virtual(WIDTH, HEIGHT, NULL, NULL);
    rd_picture *expected = attempt(host);
    assert_non_null(expected);

    for (long nth = 1, left = 0; left <= 0; nth++) {
        rd_layer(host, "top", 0, 0, 0, 0);
        rd_layer_remove(host, "top");
        rd_clear(host, rd_rgb(0));
        assert_int_equal(rd_commit(host), RD_OK);

        countdown = nth;
        rd_screen *screen = rd_connect(rd_socket_path(host));
        rd_picture *result = attempt(screen);
        left = countdown;
        countdown = 0;
        reported += !result;
        /* A connection that was lost in a query fails one more commit. */
        for (int again = 0; screen && !result && again < 2; again++)
            result = attempt(screen);
        if (screen &&
            (!result || memcmp(rd_picture_pixels(result, NULL), rd_picture_pixels(expected, NULL),
                               (size_t)WIDTH * HEIGHT * 4) != 0))
            fail_msg("after allocation %ld failed, the picture is wrong: %s", nth,
                     rd_error(screen));
        rd_close(screen);
    }
    assert_true(reported > 30);
    rd_close(host);
    unlink(png_file);
    assert_int_equal(count_fds(), fds);
}

#if HAVE_IMAGES
/* Returns the status of the first call that fails. */
static int use_image_file(rd_screen *screen, const char *file)
{
    if (!rd_measure_image(screen, file))
        return rd_status(screen);
    rd_picture *picture = rd_picture_load(screen, file);
    int status = picture ? rd_picture_seek(picture, rd_picture_info(picture)->frames - 1)
                         : rd_status(screen);
    rd_picture_free(picture);
    if (status < 0)
        return status;
    rd_image_fit(screen, 0, 0, file, 5, 5, RD_FIT_COVER);
    return rd_take_error(screen);
}

static void test_each_allocation_for_an_image_file_can_fail(void **state)
{
    (void)state;
    glob_t files;
    assert_int_equal(glob(IMAGE_CASES "/*", 0, NULL, &files), 0);
    int fds = count_fds(), reported = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        rd_screen *screen = rd_connect("/nonexistent");
        /* The build may lack the format. */
        bool usable = use_image_file(screen, files.gl_pathv[i]) == RD_OK;
        rd_close(screen);
        for (long nth = 1, left = 0; usable && left <= 0; nth++) {
            screen = rd_connect("/nonexistent");
            countdown = nth;
            int status = use_image_file(screen, files.gl_pathv[i]);
            left = countdown;
            countdown = 0;
            if (status != RD_OK && status != RD_ERROR_MEMORY)
                fail_msg("after allocation %ld failed: %s", nth, rd_error(screen));
            reported += status == RD_ERROR_MEMORY;
            assert_int_equal(use_image_file(screen, files.gl_pathv[i]), RD_OK);
            rd_close(screen);
        }
    }
    globfree(&files);
    assert_true(reported > 100);
    assert_int_equal(count_fds(), fds);
}

static void test_a_file_that_is_decoded_whole_must_fit_the_machine(void **state)
{
    (void)state;
    static const char *const files[] = {IMAGE_CASES "/jpeg-progressive",
                                        IMAGE_CASES "/png-interlaced", IMAGE_CASES "/gif-animated",
                                        IMAGE_CASES "/webp-animated"};
    rd_screen *screen = rd_connect("/nonexistent");
    machine_bytes = 4;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        assert_null(rd_picture_load(screen, files[i]));
        if (rd_status(screen) != RD_ERROR_UNSUPPORTED)
            assert_contains(rd_error(screen), "over half of this machine's memory");
    }
    assert_non_null(rd_picture_load(screen, IMAGE_CASES "/jpeg-cmyk"));
    machine_bytes = 1UL << 30;
    rd_close(screen);
}
#endif

static void test_a_virtual_display_can_fail_to_start(void **state)
{
    (void)state;
    int fds = count_fds();
    for (long nth = 1, left = 0; left <= 0; nth++) {
        countdown = nth;
        rd_screen *screen = rd_connect_virtual(8, 8, NULL, NULL);
        left = countdown;
        countdown = 0;
        /* With no descriptor to send with hello, pixels go inline. */
        bool works = left > 0 || strcmp(failed_call, "memfd_create") == 0;
        assert_int_equal(rd_status(screen), works ? RD_OK : RD_ERROR_MEMORY);
        assert_int_equal(rd_commit(screen), works ? RD_OK : RD_ERROR_MEMORY);
        rd_close(screen);
    }
    assert_int_equal(count_fds(), fds);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_allocation_can_fail),
#if HAVE_IMAGES
        cmocka_unit_test(test_each_allocation_for_an_image_file_can_fail),
        cmocka_unit_test(test_a_file_that_is_decoded_whole_must_fit_the_machine),
#endif
        cmocka_unit_test(test_a_virtual_display_can_fail_to_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
