/* Framebuffers of real drivers, behind an ioctl that behaves as they do. */
#include <errno.h>
#include <stdio.h>

#include "display/fbdev/layout.h"
#include "fake_ioctl.h"
#include "unit.h"

enum {
    WIDTH = 800,
    HEIGHT = 480,
    PAGE = WIDTH * HEIGHT * 2
};

static struct {
    struct layout state;
    bool (*set_par)(const struct fb_var_screeninfo *request);
    uint32_t free_memory;
    bool has_memory;
    int changes;
} driver;

static int put_screeninfo(const struct fb_var_screeninfo *request)
{
    if (request->yres_virtual == driver.state.variable.yres_virtual &&
        !(request->activate & FB_ACTIVATE_FORCE))
        return 0;
    driver.changes++;
    if (!driver.set_par(request)) {
        errno = ENOMEM;
        return -1;
    }
    driver.state.variable.yres_virtual = request->yres_virtual;
    return 0;
}

int fake_ioctl(unsigned long request, void *data)
{
    if (request == FBIOPUT_VSCREENINFO)
        return put_screeninfo(data);
    if (request == FBIOGET_FSCREENINFO)
        *(struct fb_fix_screeninfo *)data = driver.state.fixed;
    else
        *(struct fb_var_screeninfo *)data = driver.state.variable;
    return 0;
}

/* It has the firmware allocate the virtual size anew. */
static bool bcm2708_fb(const struct fb_var_screeninfo *request)
{
    uint32_t size = request->yres_virtual * WIDTH * 2;
    driver.has_memory = size <= driver.free_memory;
    if (driver.has_memory)
        driver.state.fixed.smem_len = size;
    return driver.has_memory;
}

static bool s3c_fb(const struct fb_var_screeninfo *request)
{
    driver.state.fixed.ypanstep = request->yres_virtual > request->yres;
    return true;
}

static bool cannot_pan(const struct fb_var_screeninfo *request)
{
    (void)request;
    return true;
}

static int negotiate(bool (*set_par)(const struct fb_var_screeninfo *), uint16_t pan_step,
                     uint32_t pages, uint32_t free_pages)
{
    driver.state = (struct layout){
        .fixed = {.smem_len = pages * PAGE, .visual = FB_VISUAL_TRUECOLOR, .ypanstep = pan_step},
        .variable = {WIDTH, HEIGHT, WIDTH, HEIGHT, .bits_per_pixel = 16, .red = {11, 5, 0},
                     .green = {5, 6, 0}, .blue = {0, 5, 0}},
    };
    driver.set_par = set_par;
    driver.free_memory = free_pages * PAGE;
    driver.has_memory = true;
    driver.changes = 0;
    struct layout layout;
    assert_true(layout_read(&layout, -1));
    layout_negotiate(&layout, -1, &(struct display_config){0});
    assert_true(driver.has_memory);
    assert_int_equal(driver.state.variable.yres_virtual, layout_pages(&layout) * HEIGHT);
    return layout_pages(&layout);
}

static void driver_that_allocates_on_request_is_asked(void **state)
{
    (void)state;
    assert_int_equal(negotiate(bcm2708_fb, 1, 1, 2), 2);
}

static void first_page_is_regained_when_there_is_no_memory_for_two(void **state)
{
    (void)state;
    assert_int_equal(negotiate(bcm2708_fb, 1, 1, 1), 1);
}

static void driver_that_reports_its_pan_step_late_is_asked(void **state)
{
    (void)state;
    assert_int_equal(negotiate(s3c_fb, 0, 2, 0), 2);
}

static void driver_that_cannot_pan_keeps_its_size(void **state)
{
    (void)state;
    assert_int_equal(negotiate(cannot_pan, 0, 2, 0), 1);
    assert_int_equal(negotiate(cannot_pan, 0, 1, 0), 1);
    assert_int_equal(driver.changes, 0);
}

static bool is_firmware(const char *id)
{
    struct layout layout = {0};
    (void)snprintf(layout.fixed.id, sizeof layout.fixed.id, "%s", id);
    return layout_is_firmware(&layout);
}

static void firmware_framebuffers_are_known_by_their_ids(void **state)
{
    (void)state;
    assert_true(is_firmware("simple") && is_firmware("EFI VGA") && is_firmware("VESA VGA"));
    assert_true(is_firmware("OFfb display") && is_firmware("simpledrmdrmfb"));
    assert_false(is_firmware("BCM2708 FB") || is_firmware("fb_ili9341"));
    assert_false(is_firmware("tidssdrmfb"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(driver_that_allocates_on_request_is_asked),
        cmocka_unit_test(first_page_is_regained_when_there_is_no_memory_for_two),
        cmocka_unit_test(driver_that_reports_its_pan_step_late_is_asked),
        cmocka_unit_test(driver_that_cannot_pan_keeps_its_size),
        cmocka_unit_test(firmware_framebuffers_are_known_by_their_ids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
