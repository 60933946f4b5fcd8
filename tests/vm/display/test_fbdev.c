/* What no framebuffer in the emulator does: odd layouts, and memory that vanishes. */
#include <sys/mman.h>
#include <unistd.h>

#include "display/fbdev/layout.h"
#include "display/fbdev/mapping.h"
#include "unit.h"

static const struct layout spi_panel = {
    .fixed = {.id = "fb_ili9341", .smem_len = 153600, .visual = FB_VISUAL_TRUECOLOR},
    .variable = {320, 240, 320, 240, .bits_per_pixel = 16, .red = {11, 5, 0}, .green = {5, 6, 0},
                 .blue = {0, 5, 0}},
};

static void panel_with_no_line_length_or_timings(void **state)
{
    (void)state;
    assert_string_equal(layout_format(&spi_panel)->name, "rgb565");
    assert_int_equal(layout_pitch(&spi_panel), 640);
    assert_int_equal(layout_pages(&spi_panel), 1);
    assert_int_equal(layout_millihertz(&spi_panel), 0);
}

static void layouts_that_cannot_be_drawn(void **state)
{
    (void)state;
    struct layout layout = spi_panel;
    layout.variable.green.length = 5;
    assert_null(layout_format(&layout));
    layout.fixed.smem_len--;
    assert_int_equal(layout_pages(&layout), 0);
    layout = spi_panel;
    layout.fixed.line_length = 639;
    assert_int_equal(layout_pages(&layout), 0);
}

/* A file that shrinks raises SIGBUS just as a device that goes does. The second mapping is opened
 * before the first is closed, as in a move to a better framebuffer. */
static void vanished_memory_is_survived(void **state)
{
    (void)state;
    int fd = memfd_create("panel", 0);
    assert_int_equal(ftruncate(fd, 8192), 0);
    struct mapping first, mapping;
    assert_non_null(mapping_open(&first, fd, 8192));
    volatile uint8_t *pixels = mapping_open(&mapping, fd, 8192);
    assert_non_null(pixels);
    mapping_close(&first);
    pixels[5000] = 1;
    assert_false(mapping.faulted);
    assert_int_equal(ftruncate(fd, 0), 0);
    pixels[5000] = 2;
    assert_true(mapping.faulted);
    mapping_close(&mapping);
    close(fd);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(panel_with_no_line_length_or_timings),
        cmocka_unit_test(layouts_that_cannot_be_drawn),
        cmocka_unit_test(vanished_memory_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
