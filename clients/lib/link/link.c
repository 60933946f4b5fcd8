#include "link/link.h"

#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum {
    RETRY_MS = 100
};

void link_init(struct link *link, const struct link_listener *listener, void *owner)
{
    *link = (struct link){
        .socket = -1, .poll_fd = -1, .timer_fd = -1, .listener = listener, .owner = owner};
}

static void close_if_open(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

void link_finish(struct link *link)
{
    link->state = LINK_DOWN;
    close_if_open(&link->socket);
    close_if_open(&link->poll_fd);
    close_if_open(&link->timer_fd);
    wire_buffer_finish(&link->out);
    wire_buffer_finish(&link->in);
    free(link->chosen_path);
}

/* The timer makes poll_fd readable when the socket has no reason to. */
static void link_update_timer(struct link *link)
{
    /* A time of 1 ns is in the past and so fires at once. A time of 0 stops the timer. */
    int64_t time = link->owner_has_events ? 1 : link->state == LINK_DOWN ? link->retry_time | 1 : 0;
    if (link->timer_fd < 0 || time == link->timer_time)
        return;
    struct itimerspec when = {.it_value = {(time_t)(time / 1000000000), (long)(time % 1000000000)}};
    if (timerfd_settime(link->timer_fd, TFD_TIMER_ABSTIME, &when, NULL) == 0)
        link->timer_time = time;
}

/* Adds a descriptor to poll_fd or removes it, if both exist. */
static bool link_watch(struct link *link, int operation, int fd)
{
    struct epoll_event readable = {.events = EPOLLIN};
    return link->poll_fd < 0 || fd < 0 || epoll_ctl(link->poll_fd, operation, fd, &readable) == 0;
}

bool link_attach(struct link *link, int socket)
{
    link->socket = socket;
    link->state = LINK_AWAITING_WELCOME;
    link->handshake_start = deadline_now();
    link->out.start = link->out.end = link->in.start = link->in.end = 0;
    link_update_timer(link);
    return link_watch(link, EPOLL_CTL_ADD, socket);
}

void link_drop(struct link *link)
{
    bool was_up = link_is_up(link);
    link_watch(link, EPOLL_CTL_DEL, link->socket);
    close_if_open(&link->socket);
    link->state = LINK_DOWN;
    link->retry_time = deadline_after(RETRY_MS);
    if (was_up)
        link->listener->disconnected(link->owner);
    link_update_timer(link);
}

/* It is made on demand, because each wake-up costs more once the socket is in an epoll set. */
int link_poll_fd(struct link *link)
{
    if (link->poll_fd >= 0)
        return link->poll_fd;
    link->poll_fd = epoll_create1(EPOLL_CLOEXEC);
    link->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    if (link->poll_fd < 0 || link->timer_fd < 0 ||
        !link_watch(link, EPOLL_CTL_ADD, link->timer_fd) ||
        !link_watch(link, EPOLL_CTL_ADD, link->socket)) {
        int error = errno;
        close_if_open(&link->poll_fd);
        close_if_open(&link->timer_fd);
        errno = error;
    }
    link_update_timer(link);
    return link->poll_fd;
}

void link_set_owner_has_events(struct link *link, bool has_events)
{
    link->owner_has_events = has_events;
    link_update_timer(link);
}
