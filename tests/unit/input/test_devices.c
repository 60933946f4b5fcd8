/* Plain files stand in for nodes here. Real ones are tested in the VM. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fake.h"
#include "input/calibration.h"
#include "input/devices.h"
#include "input/node.h"

static void a_refusal_names_the_group_to_join(void **state)
{
    (void)state;
    struct fault fault;
    struct node node = {"/dev/input/event3", "Panel", {.st_mode = 0660, .st_gid = 54321}};
    node_explain(&node, EACCES, &fault);
    assert_non_null(strstr(fault.text, "/dev/input/event3 (\"Panel\")"));
    assert_non_null(strstr(fault.text, "to the group \"54321\""));

    node.status.st_gid = 0;
    node_explain(&node, EACCES, &fault);
    assert_non_null(strstr(fault.text, "give the device to the group \"input\""));
}

static void patterns_match_names_and_links(void **state)
{
    (void)state;
    char folder[] = "/tmp/rasterd-input-XXXXXX", link[64], pattern[64];
    assert_non_null(mkdtemp(folder));
    (void)snprintf(link, sizeof link, "%s/usb-panel", folder);
    (void)snprintf(pattern, sizeof pattern, "%s/usb-*", folder);
    struct node node = {.name = "ILITEK [v2] Touch"};
    assert_int_equal(stat(folder, &node.status), 0);

    const char *patterns[] = {pattern, "*Touch", "ILITEK [v2] Touch", "Touch"};
    struct input_config config = {.only = patterns, .only_count = 1};
    assert_false(node_is_wanted(&node, &config));
    assert_int_equal(symlink(folder, link), 0);
    for (int i = 0; i < 4; i++) {
        config = (struct input_config){.only = patterns + i, .only_count = 1};
        assert_int_equal(node_is_wanted(&node, &config), i < 3);
        config = (struct input_config){.ignore = patterns + i, .ignore_count = 1};
        assert_int_equal(node_is_wanted(&node, &config), i == 3);
    }
    assert_int_equal(unlink(link) | rmdir(folder), 0);
}

static void a_name_becomes_a_pattern_that_matches_it(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"eGalax Inc. USB (v2)", "eGalax Inc. USB (v2)"},
        {" ILITEK  [v2] #1; 'x' ", "?ILITEK  ?v2? ?1? ?x??"},
        {"/a\\*\"\t\xc3\xa9", "?a??????"},
        {"0123456789012345678901234567890123456789", "012345678901234567890123456789*"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct node node = {0};
        (void)snprintf(node.name, sizeof node.name, "%s", cases[i][0]);
        char pattern[32];
        node_name_pattern(&node, pattern, sizeof pattern);
        assert_string_equal(pattern, cases[i][1]);
        assert_true(node_matches(&node, pattern));
    }
}

static void the_last_matching_calibration_wins_and_then_the_one_for_all(void **state)
{
    (void)state;
    struct input_config config = {
        .calibration = {5, 0, 0, 0, 1, 0},
        .device_calibrations = {{"Left", {2, 0, 0, 0, 1, 0}},
                                {"L*", {3, 0, 0, 0, 1, 0}},
                                {"Right", {4, 0, 0, 0, 1, 0}}},
        .device_calibration_count = 3,
    };
    static const struct node nodes[] = {{.name = "Left"}, {.name = "Right"}, {.name = "Other"}};
    struct calibration calibration;
    calibration_choose(&calibration, &nodes[2], &config);
    assert_true(calibration.matrix[0] == 1 && !*calibration.description);
    config.has_calibration = true;
    for (int i = 0; i < 3; i++) {
        calibration_choose(&calibration, &nodes[i], &config);
        assert_true(calibration.matrix[0] == 3 + i);
    }
}

static void a_missing_directory_is_waited_for_with_no_timer(void **state)
{
    (void)state;
    char parent[] = "/tmp/rasterd-input-XXXXXX", directory[64];
    assert_non_null(mkdtemp(parent));
    (void)snprintf(directory, sizeof directory, "%s/input", parent);
    struct fault fault;
    struct devices *devices;
    assert_true(devices_create(&devices, &fake_seat, directory, &fault));
    assert_null(fake_seat.loop->timers);

    assert_int_equal(mkdir(directory, 0700), 0);
    assert_true(loop_dispatch(fake_seat.loop, 0));
    assert_non_null(fake_seat.loop->timers);
    devices_destroy(devices);
    assert_int_equal(rmdir(directory) | rmdir(parent), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refusal_names_the_group_to_join),
        cmocka_unit_test(patterns_match_names_and_links),
        cmocka_unit_test(a_name_becomes_a_pattern_that_matches_it),
        cmocka_unit_test(the_last_matching_calibration_wins_and_then_the_one_for_all),
        fake_test(a_missing_directory_is_waited_for_with_no_timer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
