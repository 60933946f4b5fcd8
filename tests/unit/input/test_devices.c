/* Plain files stand in for nodes here. Real ones are tested in the VM. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fake.h"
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
        fake_test(a_missing_directory_is_waited_for_with_no_timer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
