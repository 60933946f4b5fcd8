/* Backlights in a folder that is laid out as /sys/class/backlight is. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/sysfs.h"
#include "display/backlight.h"
#include "unit.h"

static char folder[64];

static void put(const char *device, const char *name, const char *text)
{
    char path[128];
    (void)snprintf(path, sizeof path, "%s/%s", folder, device);
    (void)mkdir(path, 0700);
    (void)snprintf(path, sizeof path, "%s/%s/%s", folder, device, name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fprintf(file, "%s\n", text) > 0);
    assert_int_equal(fclose(file), 0);
}

static void add(const char *device, const char *type, const char *max)
{
    put(device, "type", type);
    put(device, "max_brightness", max);
    put(device, "brightness", max);
    put(device, "bl_power", "0");
}

static int make_folder(void **state)
{
    (void)state;
    (void)snprintf(folder, sizeof folder, "/tmp/backlightXXXXXX");
    return mkdtemp(folder) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

static int remove_folder(void **state)
{
    (void)state;
    return nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void best_or_named_backlight_is_set(void **state)
{
    (void)state;
    struct fault fault;
    add("a", "raw", "255");
    add("b", "firmware", "7");
    struct backlight best = {folder, NULL}, named = {folder, "a"};
    assert_true(backlight_set(&best, 1, &fault));
    assert_int_equal(sysfs_read_number(folder, "b/brightness"), 1);
    assert_int_equal(backlight_get(&named), 100);
    assert_true(backlight_set(&named, 50, &fault));
    assert_int_equal(sysfs_read_number(folder, "a/brightness"), 128);
    assert_int_equal(backlight_get(&named), 50);
    assert_true(backlight_set(&best, 0, &fault));
    assert_int_equal(backlight_get(&best), 0);
    assert_true(backlight_set_power(&named, false, &fault));
    assert_int_equal(sysfs_read_number(folder, "a/bl_power"), 4);
}

static void lowest_step_is_not_reported_as_off(void **state)
{
    (void)state;
    add("a", "raw", "96000");
    put("a", "brightness", "1");
    assert_int_equal(backlight_get(&(struct backlight){folder, NULL}), 1);
}

static void assert_listed(const char *expected)
{
    char text[1000] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    assert_non_null(out);
    backlight_describe(out, &(struct backlight){folder, NULL});
    assert_int_equal(fclose(out), 0);
    assert_string_equal(text, expected);
}

static void list_says_which_backlight_is_used(void **state)
{
    (void)state;
    assert_listed("No backlight.\n");
    add("b", "firmware", "7");
    add("a", "raw", "255");
    put("a", "bl_power", "4");
    char expected[1000];
    (void)snprintf(expected, sizeof expected,
                   "%s/a: backlight, raw, used only if --backlight names it\n"
                   "  brightness 255 of 255, off\n"
                   "%s/b: backlight, firmware, used by default\n"
                   "  brightness 7 of 7, on\n",
                   folder, folder);
    assert_listed(expected);
}

static void missing_backlight_is_named(void **state)
{
    (void)state;
    struct fault fault;
    struct backlight best = {folder, NULL}, named = {folder, "lcd"};
    add("broken", "raw", "0");
    assert_int_equal(backlight_get(&best), -1);
    assert_false(backlight_set(&best, 50, &fault));
    assert_int_equal(fault.kind, FAULT_UNSUPPORTED);
    assert_false(backlight_set(&named, 50, &fault));
    assert_non_null(strstr(fault.text, "no backlight 'lcd'"));
}

#define IN_FOLDER(name) cmocka_unit_test_setup_teardown(name, make_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_FOLDER(best_or_named_backlight_is_set),
        IN_FOLDER(lowest_step_is_not_reported_as_off),
        IN_FOLDER(list_says_which_backlight_is_used),
        IN_FOLDER(missing_backlight_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
