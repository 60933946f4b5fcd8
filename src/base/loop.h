/* The daemon's one event loop: file descriptors through epoll, and timers. Watches and timers live
 * inside their owners, so the loop allocates nothing. With no timer set, nothing wakes it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/epoll.h>

struct watch {
    int fd;
    void (*ready)(void *data, uint32_t events);
    void *data;
};

/* Set fire and data; the rest starts as zeros. */
struct timer {
    void (*fire)(void *data);
    void *data;
    bool armed;
    uint64_t due;
    struct timer *next;
};

enum {
    LOOP_BATCH = 64
};

struct loop {
    int epoll_fd;
    struct watch alarm;   /* a timerfd for the earliest timer */
    uint64_t alarm_due;   /* what it is set to, or 0 */
    struct timer *timers; /* earliest first */
    struct epoll_event batch[LOOP_BATCH];
    int batch_count;
};

/* The calls that return false leave the cause in errno. */
bool loop_init(struct loop *loop);
void loop_finish(struct loop *loop);

/* `events` are EPOLLIN and the like, level-triggered. */
bool loop_watch(struct loop *loop, struct watch *watch, uint32_t events);
bool loop_rewatch(struct loop *loop, struct watch *watch, uint32_t events);

/* Call before closing the fd. Safe in any callback: the watch is not called again. */
void loop_unwatch(struct loop *loop, struct watch *watch);

/* Fires the timer once, at clock_now() time `due`, in place of any earlier setting. A time that has
 * passed, such as 0, means after the current round of ready descriptors, at no system call. */
void loop_arm(struct loop *loop, struct timer *timer, uint64_t due);
void loop_disarm(struct loop *loop, struct timer *timer);

/* One round: waits up to timeout_ms (-1 for no end) and runs what is ready. */
bool loop_dispatch(struct loop *loop, int timeout_ms);
