/* The threads that read devices (input/pump.h), under traffic. The threads stage of scripts/test
 * runs this with ThreadSanitizer. A test that loses an event waits until meson's timeout. */
#include <dirent.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fifo_mouse.h"
#include "input/device.h"
#include "input/devices.h"
#include "one_output.h"
#include "unit.h"

static struct loop loop;
static struct seat seat;
static struct devices *devices;
static char directory[32];
static struct fifo_mouse mice[FIFO_MICE];
static int descriptors_before;

/* What the listener has heard from each mouse. */
static struct heard {
    int turns, next_serial;
    int gaps; /* how often a turn was not the one after the last */
    int presses, releases, cancels;
} heard[FIFO_MICE];

static void on_pointer(void *data, const struct input_pointer *event)
{
    (void)data;
    if (event->action == INPUT_WHEEL) {
        struct heard *from = &heard[(event->wheel_y - 1) % FIFO_MICE];
        int serial = (event->wheel_y - 1) / FIFO_MICE;
        from->turns++;
        from->gaps += serial != from->next_serial;
        from->next_serial = (serial + 1) % FIFO_SERIALS;
        return;
    }
    /* The kernel's order is left, right, middle. The listener's is left, middle, right. */
    static const int mouse_of_button[] = {[1] = 0, [2] = 2, [3] = 1};
    assert_in_range(event->button, 1, 3);
    struct heard *from = &heard[mouse_of_button[event->button]];
    from->presses += event->action == INPUT_DOWN;
    from->releases += event->action == INPUT_UP;
    from->cancels += event->action == INPUT_CANCEL;
}

static int count_descriptors(void)
{
    DIR *list = opendir("/proc/self/fd");
    int count = 0;
    while (list && readdir(list))
        count++;
    assert_true(list && closedir(list) == 0);
    return count;
}

static int plug_mice(void **state)
{
    (void)state;
    descriptors_before = count_descriptors();
    memset(heard, 0, sizeof heard);
    (void)snprintf(directory, sizeof directory, "/tmp/rasterd-input-XXXXXX");
    assert_non_null(mkdtemp(directory));
    for (int i = 0; i < FIFO_MICE; i++)
        fifo_mouse_create(&mice[i], directory, i);
    assert_true(loop_init(&loop));
    seat = (struct seat){.loop = &loop, .listener = {.pointer = on_pointer}};
    set_one_output(&seat, 800, 480, 0);
    struct fault fault;
    assert_true(devices_create(&devices, &seat, directory, &fault));
    return 0;
}

/* Shuts down while any floods are still running. */
static int shut_down(void **state)
{
    (void)state;
    devices_destroy(devices);
    loop_finish(&loop);
    for (int i = 0; i < FIFO_MICE; i++) {
        fifo_mouse_destroy(&mice[i]);
        assert_int_equal(heard[i].presses, heard[i].releases + heard[i].cancels);
    }
    assert_int_equal(rmdir(directory), 0);
    assert_int_equal(count_descriptors(), descriptors_before);
    return 0;
}

static void run_until(const int *counter, int value)
{
    while (*counter < value)
        assert_true(loop_dispatch(&loop, -1));
}

static void hear_more_turns(int index, int count)
{
    run_until(&heard[index].turns, heard[index].turns + count);
}

static void press_button(int index)
{
    fifo_mouse_send(&mice[index], EV_KEY, BTN_LEFT + index, 1);
    run_until(&heard[index].presses, heard[index].presses + 1);
}

/* Without running the loop, sends until the thread's pipe and the FIFO behind it are both full. */
static void fill_queues(int index)
{
    while (fifo_mouse_turn_wheel(&mice[index], 100))
        continue;
}

static void floods_from_several_devices_arrive_whole_and_in_order(void **state)
{
    (void)state;
    for (int i = 0; i < FIFO_MICE; i++)
        fifo_mouse_start_flood(&mice[i]);
    for (int i = 0; i < FIFO_MICE; i++)
        hear_more_turns(i, 5000);
    for (int i = 0; i < FIFO_MICE; i++) {
        fifo_mouse_stop_flood(&mice[i]);
        run_until(&heard[i].turns, mice[i].sent);
        assert_int_equal(heard[i].turns, mice[i].sent);
        assert_int_equal(heard[i].gaps, 0);
    }
}

static void a_full_pipe_loses_nothing(void **state)
{
    (void)state;
    fill_queues(0);
    run_until(&heard[0].turns, mice[0].sent);
    assert_int_equal(heard[0].turns, mice[0].sent);
    assert_int_equal(heard[0].gaps, 0);
}

static void an_overflow_in_the_kernel_cancels_the_button_and_reading_goes_on(void **state)
{
    (void)state;
    fifo_mouse_start_flood(&mice[1]);
    for (int round = 1; round <= 20; round++) {
        press_button(0);
        fifo_mouse_send(&mice[0], EV_SYN, SYN_DROPPED, 0);
        run_until(&heard[0].cancels, round);
        assert_true(fifo_mouse_turn_wheel(&mice[0], -1));
        hear_more_turns(0, 1);
    }
    assert_int_equal(heard[0].releases, 0);
    assert_int_equal(heard[0].gaps + heard[1].gaps, 0);
}

static void removal_under_traffic_cancels_the_button_and_spares_the_others(void **state)
{
    (void)state;
    press_button(0);
    press_button(1);
    fifo_mouse_start_flood(&mice[0]);
    fifo_mouse_start_flood(&mice[1]);
    hear_more_turns(0, 1000);
    fifo_mouse_unplug(&mice[0]);
    run_until(&heard[0].cancels, 1);
    hear_more_turns(1, 1000);
    assert_int_equal(heard[1].cancels, 0);
    assert_int_equal(heard[0].gaps + heard[1].gaps, 0);
}

static void a_device_plugged_in_under_traffic_is_read(void **state)
{
    (void)state;
    fifo_mouse_start_flood(&mice[1]);
    for (int round = 1; round <= 10; round++) {
        press_button(0);
        fifo_mouse_unplug(&mice[0]);
        run_until(&heard[0].cancels, round);
        /* The old FIFO stays open meanwhile, so that the new one gets another inode. */
        struct fifo_mouse old = {.fd = mice[0].fd};
        fifo_mouse_create(&mice[0], directory, 0);
        press_button(0);
        fifo_mouse_send(&mice[0], EV_KEY, BTN_LEFT, 0);
        run_until(&heard[0].releases, round);
        fifo_mouse_destroy(&old);
    }
    assert_int_equal(heard[1].gaps, 0);
}

static void console_switches_stop_and_restart_the_threads_under_traffic(void **state)
{
    (void)state;
    for (int i = 0; i < FIFO_MICE; i++)
        fifo_mouse_start_flood(&mice[i]);
    for (int round = 0; round < 20; round++) {
        hear_more_turns(round % FIFO_MICE, 100);
        devices_set_active(devices, false);
        int turns = heard[0].turns;
        assert_true(loop_dispatch(&loop, 0));
        assert_int_equal(heard[0].turns, turns);
        devices_set_active(devices, true);
    }
}

static void a_thread_stops_whether_it_is_blocked_idle_or_busy(void **state)
{
    (void)state;
    for (int i = 0; i < FIFO_MICE; i++)
        press_button(i);
    fill_queues(0);
    fifo_mouse_start_flood(&mice[2]);
    devices_set_active(devices, false);
    for (int i = 0; i < FIFO_MICE; i++)
        assert_int_equal(heard[i].cancels, 1);
}

static void a_filter_does_not_time_out_while_events_are_queued(void **state)
{
    (void)state;
    devices_set_active(devices, false);
    char remark[ROLE_REMARK_SIZE];
    struct device *device = device_open(&seat, mice[0].path, "mouse", remark);
    assert_non_null(device);
    assert_true(fifo_mouse_turn_wheel(&mice[0], -1));
    assert_int_equal(poll(&(struct pollfd){device->pump.fd, POLLIN, 0}, 1, -1), 1);
    assert_false(device_expire(device));
    assert_true(device_read(device));
    assert_true(device_expire(device));
    device_close(device);
}

#define mouse_test(function) cmocka_unit_test_setup_teardown(function, plug_mice, shut_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        mouse_test(floods_from_several_devices_arrive_whole_and_in_order),
        mouse_test(a_full_pipe_loses_nothing),
        mouse_test(an_overflow_in_the_kernel_cancels_the_button_and_reading_goes_on),
        mouse_test(removal_under_traffic_cancels_the_button_and_spares_the_others),
        mouse_test(a_device_plugged_in_under_traffic_is_read),
        mouse_test(console_switches_stop_and_restart_the_threads_under_traffic),
        mouse_test(a_thread_stops_whether_it_is_blocked_idle_or_busy),
        mouse_test(a_filter_does_not_time_out_while_events_are_queued),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
