#include "fifo_mouse.h"

#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "unit.h"

static void set_bit(unsigned long *bits, unsigned bit)
{
    bits[bit / (8 * sizeof *bits)] |= 1UL << bit % (8 * sizeof *bits);
}

/* Replaces the C library's ioctl, for libevdev too. The symbol is named outright because the header
 * renames it on 32-bit systems, where a library may use either name. */
int fake_ioctl(int fd, unsigned long request, void *argument) __asm__("ioctl");
int fake_ioctl_time64(int fd, unsigned long request, void *argument) __asm__("__ioctl_time64")
    __attribute__((alias("ioctl")));

/* Every evdev query gets zeros, which means that no button is down, except for the capabilities. */
int fake_ioctl(int fd, unsigned long request, void *argument)
{
    if (_IOC_TYPE(request) != 'E')
        return (int)syscall(SYS_ioctl, fd, request, argument);
    if (!(_IOC_DIR(request) & _IOC_READ))
        return 0;
    memset(argument, 0, _IOC_SIZE(request));
    if (_IOC_NR(request) == _IOC_NR(EVIOCGBIT(0, 0))) {
        set_bit(argument, EV_SYN);
        set_bit(argument, EV_KEY);
        set_bit(argument, EV_REL);
    } else if (_IOC_NR(request) == _IOC_NR(EVIOCGBIT(EV_KEY, 0))) {
        for (int i = 0; i < FIFO_MICE; i++)
            set_bit(argument, BTN_LEFT + i);
    } else if (_IOC_NR(request) == _IOC_NR(EVIOCGBIT(EV_REL, 0))) {
        set_bit(argument, REL_WHEEL);
    }
    return (int)_IOC_SIZE(request);
}

void fifo_mouse_create(struct fifo_mouse *mouse, const char *directory, int index)
{
    *mouse = (struct fifo_mouse){.index = index};
    (void)snprintf(mouse->path, sizeof mouse->path, "%s/event%d", directory, index);
    assert_int_equal(mkfifo(mouse->path, 0600), 0);
    /* Open for reading too, so that a write raises no SIGPIPE while the device is not in use. */
    mouse->fd = open(mouse->path, O_RDWR | O_CLOEXEC);
    assert_true(mouse->fd >= 0);
}

void fifo_mouse_destroy(struct fifo_mouse *mouse)
{
    fifo_mouse_stop_flood(mouse);
    (void)unlink(mouse->path); /* it is gone already if the mouse was unplugged */
    assert_int_equal(close(mouse->fd), 0);
}

static bool write_report(struct fifo_mouse *mouse, int type, int code, int value)
{
    struct input_event events[] = {{.type = type, .code = code, .value = value},
                                   {.type = EV_SYN, .code = SYN_REPORT}};
    return write(mouse->fd, events, sizeof events) == sizeof events;
}

void fifo_mouse_send(struct fifo_mouse *mouse, int type, int code, int value)
{
    assert_true(write_report(mouse, type, code, value));
}

bool fifo_mouse_turn_wheel(struct fifo_mouse *mouse, int timeout_ms)
{
    int amount = mouse->sent % FIFO_SERIALS * FIFO_MICE + mouse->index + 1;
    /* The kernel's wheel counts upwards, and the listener's counts downwards. */
    bool sent = poll(&(struct pollfd){mouse->fd, POLLOUT, 0}, 1, timeout_ms) == 1 &&
                write_report(mouse, EV_REL, REL_WHEEL, -amount);
    mouse->sent += sent;
    return sent;
}

static void *flood(void *data)
{
    struct fifo_mouse *mouse = data;
    while (!atomic_load(&mouse->stop))
        fifo_mouse_turn_wheel(mouse, 10);
    return NULL;
}

void fifo_mouse_start_flood(struct fifo_mouse *mouse)
{
    atomic_store(&mouse->stop, false);
    assert_int_equal(pthread_create(&mouse->thread, NULL, flood, mouse), 0);
    mouse->flooding = true;
}

void fifo_mouse_stop_flood(struct fifo_mouse *mouse)
{
    atomic_store(&mouse->stop, true);
    if (mouse->flooding)
        assert_int_equal(pthread_join(mouse->thread, NULL), 0);
    mouse->flooding = false;
}

/* A FIFO cannot fail with ENODEV as the kernel's device does, but part of an event is also an
 * error to libevdev. The FIFO is made larger first, since it may be full. */
void fifo_mouse_unplug(struct fifo_mouse *mouse)
{
    fifo_mouse_stop_flood(mouse);
    assert_int_equal(unlink(mouse->path), 0);
    assert_true(fcntl(mouse->fd, F_SETPIPE_SZ, 2 * fcntl(mouse->fd, F_GETPIPE_SZ)) > 0);
    assert_int_equal(write(mouse->fd, "", 1), 1);
}
