/* Times after January 2038. These tests matter on 32-bit systems, where the C library's time_t has
 * 32 bits unless the build asks for 64. */
#include <errno.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/loop.h"
#include "unit.h"

#define YEAR_2040 2208988800LL

static void a_file_dated_after_2038_has_a_status(void **state)
{
    (void)state;
    char path[] = "/tmp/rasterd-time-XXXXXX", command[80];
    int fd = mkstemp(path);
    assert_true(fd >= 0);
    /* Another program sets the date, since this one cannot if its time_t is too small. */
    (void)snprintf(command, sizeof command, "touch -d @%lld %s", YEAR_2040, path);
    assert_int_equal(system(command), 0);

    struct stat status;
    int error = stat(path, &status) < 0 ? errno : 0;
    assert_int_equal(close(fd) | unlink(path), 0);
    if (error)
        fail_msg("stat: %s", strerror(error));
    else
        assert_int_equal(status.st_mtime, YEAR_2040);
}

static void count_call(void *data)
{
    ++*(int *)data;
}

static void a_timer_can_be_due_after_2_to_the_31_seconds(void **state)
{
    (void)state;
    struct loop loop;
    int soon_calls = 0, late_calls = 0;
    struct timer soon = {.fire = count_call, .data = &soon_calls};
    struct timer late = {.fire = count_call, .data = &late_calls};
    assert_true(loop_init(&loop));
    loop_arm(&loop, &late, YEAR_2040 * SECOND);
    loop_arm(&loop, &soon, clock_now() + SECOND / 1000);
    while (soon_calls == 0)
        assert_true(loop_dispatch(&loop, -1));
    /* Now the timerfd is set to the late timer, which the kernel refuses if the time wrapped. */
    assert_true(loop_dispatch(&loop, 1));
    assert_int_equal(late_calls, 0);
    loop_disarm(&loop, &late);
    loop_finish(&loop);
}

/* The size of time_t selects one of two option numbers, each with its own struct timeval. A kernel
 * that read this timeout in the wrong layout would see 0, and block for ever. */
static void a_send_timeout_ends_a_blocked_send(void **state)
{
    (void)state;
    static const char data[4096];
    struct timeval limit = {.tv_usec = 10000};
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    assert_int_equal(setsockopt(ends[0], SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit), 0);
    while (send(ends[0], data, sizeof data, 0) > 0)
        continue;
    assert_int_equal(errno, EAGAIN);
    assert_int_equal(close(ends[0]) | close(ends[1]), 0);
}

/* The kernel, libevdev and mtdev all take an event's time as two longs, whatever the size of their
 * time_t. A struct timeval of 64-bit fields in its place would shift every event. */
static void an_input_event_keeps_the_kernels_layout(void **state)
{
    (void)state;
    assert_int_equal(offsetof(struct input_event, input_event_usec), sizeof(__kernel_ulong_t));
    assert_int_equal(offsetof(struct input_event, type), 2 * sizeof(__kernel_ulong_t));
    assert_int_equal(sizeof(struct input_event), 2 * sizeof(__kernel_ulong_t) + 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_dated_after_2038_has_a_status),
        cmocka_unit_test(a_timer_can_be_due_after_2_to_the_31_seconds),
        cmocka_unit_test(a_send_timeout_ends_a_blocked_send),
        cmocka_unit_test(an_input_event_keeps_the_kernels_layout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
