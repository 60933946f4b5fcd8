/* A deadline is a time in nanoseconds of CLOCK_MONOTONIC. */
#pragma once

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#define DEADLINE_NEVER INT64_MAX
#define DEADLINE_PAST INT64_C(0)

static inline int64_t deadline_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static inline int64_t deadline_after(int timeout_ms)
{
    return timeout_ms < 0 ? DEADLINE_NEVER : deadline_now() + (int64_t)timeout_ms * 1000000;
}

/* A timeout for poll, rounded up so that the wait never ends early. */
static inline int deadline_left_ms(int64_t deadline)
{
    if (deadline == DEADLINE_NEVER)
        return -1;
    int64_t left = (deadline - deadline_now() + 999999) / 1000000;
    return left < 0 ? 0 : left > INT_MAX ? INT_MAX : (int)left;
}

/* Whether the descriptor gets ready in time. Signals do not end the wait. */
static inline bool deadline_poll(int fd, short events, int64_t deadline)
{
    struct pollfd watch = {fd, events, 0};
    int ready;
    while ((ready = poll(&watch, 1, deadline_left_ms(deadline))) < 0 && errno == EINTR)
        ;
    return ready > 0;
}
