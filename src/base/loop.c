#include "base/loop.h"

#include <errno.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/clock.h"

static void on_alarm(void *data, uint32_t events)
{
    (void)events;
    struct loop *loop = data;
    uint64_t expirations;
    if (read(loop->alarm.fd, &expirations, sizeof expirations) > 0)
        loop->alarm_due = 0;
}

bool loop_init(struct loop *loop)
{
    *loop = (struct loop){.epoll_fd = epoll_create1(EPOLL_CLOEXEC), .alarm = {-1, on_alarm, loop}};
    if (loop->epoll_fd >= 0)
        loop->alarm.fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    if (loop->alarm.fd >= 0 && loop_watch(loop, &loop->alarm, EPOLLIN))
        return true;
    int cause = errno;
    loop_finish(loop);
    errno = cause;
    return false;
}

void loop_finish(struct loop *loop)
{
    if (loop->alarm.fd >= 0)
        close(loop->alarm.fd);
    if (loop->epoll_fd >= 0)
        close(loop->epoll_fd);
    loop->alarm.fd = loop->epoll_fd = -1;
}

static bool control(struct loop *loop, int operation, struct watch *watch, uint32_t events)
{
    struct epoll_event event = {.events = events, .data.ptr = watch};
    return epoll_ctl(loop->epoll_fd, operation, watch->fd, &event) == 0;
}

bool loop_watch(struct loop *loop, struct watch *watch, uint32_t events)
{
    return control(loop, EPOLL_CTL_ADD, watch, events);
}

bool loop_rewatch(struct loop *loop, struct watch *watch, uint32_t events)
{
    return control(loop, EPOLL_CTL_MOD, watch, events);
}

void loop_unwatch(struct loop *loop, struct watch *watch)
{
    (void)control(loop, EPOLL_CTL_DEL, watch, 0); /* fails only if it was not watched */
    for (int i = 0; i < loop->batch_count; i++)
        if (loop->batch[i].data.ptr == watch)
            loop->batch[i].data.ptr = NULL;
}

void loop_disarm(struct loop *loop, struct timer *timer)
{
    if (!timer->armed)
        return;
    struct timer **link = &loop->timers;
    while (*link != timer)
        link = &(*link)->next;
    *link = timer->next;
    timer->armed = false;
}

void loop_arm(struct loop *loop, struct timer *timer, uint64_t due)
{
    loop_disarm(loop, timer);
    struct timer **link = &loop->timers;
    while (*link && (*link)->due <= due)
        link = &(*link)->next;
    timer->armed = true;
    timer->due = due;
    timer->next = *link;
    *link = timer;
}

static bool set_alarm(struct loop *loop, uint64_t due)
{
    if (due == loop->alarm_due)
        return true;
    struct itimerspec when = {.it_value = {(time_t)(due / SECOND), (long)(due % SECOND)}};
    loop->alarm_due = due;
    return timerfd_settime(loop->alarm.fd, TFD_TIMER_ABSTIME, &when, NULL) == 0;
}

static void fire_due_timers(struct loop *loop)
{
    /* Timers may set each other for "now". The bound keeps them from shutting out descriptors. */
    enum {
        FIRINGS_A_ROUND = 64
    };
    uint64_t now = loop->timers ? clock_now() : 0;
    for (int i = 0; i < FIRINGS_A_ROUND && loop->timers && loop->timers->due <= now; i++) {
        struct timer *timer = loop->timers;
        loop_disarm(loop, timer);
        timer->fire(timer->data);
    }
}

bool loop_dispatch(struct loop *loop, int timeout_ms)
{
    if (loop->timers && loop->timers->due <= clock_now())
        timeout_ms = 0;
    else if (!set_alarm(loop, loop->timers ? loop->timers->due : 0))
        return false;

    int count = epoll_wait(loop->epoll_fd, loop->batch, LOOP_BATCH, timeout_ms);
    if (count < 0)
        return errno == EINTR;
    loop->batch_count = count;
    for (int i = 0; i < count; i++) {
        struct watch *watch = loop->batch[i].data.ptr;
        if (watch)
            watch->ready(watch->data, loop->batch[i].events);
    }
    loop->batch_count = 0;
    fire_due_timers(loop);
    return true;
}
