#include "input/pump.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <unistd.h>

#include "base/thread.h"

enum {
    BATCH_EVENTS = PIPE_BUF / sizeof(struct input_event), /* a longer write could be split */
    STACK_BYTES = 256 << 10
};

/* Reads until the batch is full or the device has no more. Returns libevdev's last status. */
static int read_batch(struct libevdev *evdev, bool *syncing, struct input_event *batch, int *count)
{
    int status = 0;
    for (*count = 0; *count < BATCH_EVENTS; ++*count) {
        struct input_event *event = &batch[*count];
        status = libevdev_next_event(
            evdev, *syncing ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL, event);
        if (status == -EAGAIN && *syncing) {
            struct timespec now = {0};
            (void)clock_gettime(CLOCK_MONOTONIC, &now);
            *event = (struct input_event){.type = EV_SYN, .code = SYN_DROPPED};
            event->input_event_sec = now.tv_sec;
            event->input_event_usec = now.tv_nsec / 1000;
            status = LIBEVDEV_READ_STATUS_SUCCESS;
        }
        if (status < 0)
            break;
        *syncing = status == LIBEVDEV_READ_STATUS_SYNC;
    }
    return status;
}

/* Returns false once the read end of the pipe is closed, which is how the thread is told to
 * stop. */
static bool wait_for_events(struct pump *pump)
{
    struct pollfd fds[] = {{libevdev_get_fd(pump->evdev), POLLIN, 0}, {pump->write_fd, 0, 0}};
    return poll(fds, 2, -1) < 0 ? errno == EINTR : fds[1].revents == 0;
}

static void *run(void *data)
{
    struct pump *pump = data;
    struct input_event batch[BATCH_EVENTS];
    bool syncing = false;
    int count, status;
    do {
        status = read_batch(pump->evdev, &syncing, batch, &count);
        if (count > 0 && write(pump->write_fd, batch, count * sizeof *batch) < 0)
            break;
    } while (status >= 0 || (status == -EAGAIN && wait_for_events(pump)));
    close(pump->write_fd);
    return NULL;
}

bool pump_start(struct pump *pump, struct libevdev *evdev)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return false;
    *pump = (struct pump){.fd = ends[0], .write_fd = ends[1], .evdev = evdev};
    int error = fcntl(pump->fd, F_SETFL, O_NONBLOCK) < 0
                    ? errno
                    : thread_start(&pump->thread, STACK_BYTES, run, pump);
    if (error) {
        close(ends[0]);
        close(ends[1]);
        errno = error;
    }
    return !error;
}

void pump_stop(struct pump *pump)
{
    close(pump->fd);
    pthread_join(pump->thread, NULL);
}
