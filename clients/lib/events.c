/* Handing events to the program, the descriptor that says there are some, and subscriptions. */
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "draw/frame.h"

void events_push(rd_screen *screen, rd_event event)
{
    if (!event.time)
        event.time = (uint64_t)deadline_now();
    queue_push(&screen->queue, &event);
    events_set_timer(screen);
}

void events_set_timer(rd_screen *screen)
{
    /* 1 is long past, and 0 stops the timer. */
    int64_t time = !queue_is_empty(&screen->queue) ? 1
                   : screen->link == LINK_DOWN     ? screen->retry_time | 1
                                                   : 0;
    if (screen->timer_fd < 0 || time == screen->timer_time)
        return;
    struct itimerspec when = {.it_value = {(time_t)(time / 1000000000), (long)(time % 1000000000)}};
    if (timerfd_settime(screen->timer_fd, TFD_TIMER_ABSTIME, &when, NULL) == 0)
        screen->timer_time = time;
}

static bool events_watch(rd_screen *screen, int fd, bool watch)
{
    struct epoll_event readable = {.events = EPOLLIN};
    return epoll_ctl(screen->poll_fd, watch ? EPOLL_CTL_ADD : EPOLL_CTL_DEL, fd, &readable) == 0;
}

bool events_watch_socket(rd_screen *screen, bool watch)
{
    return screen->poll_fd < 0 || screen->socket < 0 || events_watch(screen, screen->socket, watch);
}

static void events_close_fds(rd_screen *screen)
{
    if (screen->poll_fd >= 0)
        close(screen->poll_fd);
    if (screen->timer_fd >= 0)
        close(screen->timer_fd);
    screen->poll_fd = screen->timer_fd = -1;
}

/* Made on demand: a socket in an epoll set makes each of its wake-ups dearer. */
int rd_fd(rd_screen *screen)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    if (screen->poll_fd >= 0)
        return screen->poll_fd;
    screen->poll_fd = epoll_create1(EPOLL_CLOEXEC);
    screen->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    if (screen->poll_fd < 0 || screen->timer_fd < 0 ||
        !events_watch(screen, screen->timer_fd, true) || !events_watch_socket(screen, true)) {
        failure_from_errno(&screen->failure, "cannot make a descriptor to poll");
        events_close_fds(screen);
        return screen->failure.status;
    }
    events_set_timer(screen);
    return screen->poll_fd;
}

const rd_event *rd_next_event(rd_screen *screen, int timeout_ms)
{
    if (!screen)
        return NULL;
    int64_t deadline = deadline_after(timeout_ms);
    /* A blocking read would carry on after a handler that was installed with SA_RESTART. */
    if (deadline == DEADLINE_NEVER)
        deadline--;
    if (screen->link != LINK_UP)
        screen->announce = true;
    while (queue_is_empty(&screen->queue)) {
        enum waited waited = connection_tend(screen, deadline);
        if (waited == WAITED_SIGNAL || (waited == WAITED_TIMEOUT && deadline_now() >= deadline))
            break;
    }
    rd_event *event = queue_take(&screen->queue);
    if (event && (event->type == RD_EVENT_DISCONNECTED || event->type == RD_EVENT_RECONNECTED))
        screen->loss_untold = false;
    /* The program redraws now, and must not add that to a frame that can never be shown. */
    if (event && event->type == RD_EVENT_RECONNECTED && screen->pending & FRAME_TORN) {
        event->frame = screen->frame;
        rd_discard(screen);
    }
    events_set_timer(screen);
    return event;
}

const char *rd_event_name(enum rd_event_type type)
{
    static const char *const names[] = {
        "unknown",  "down",       "move",   "up",      "cancel",       "wheel",
        "key-down", "key-repeat", "key-up", "focus",   "unfocus",      "lost",
        "shown",    "refused",    "resize", "display", "disconnected", "reconnected",
    };
    _Static_assert(sizeof names / sizeof *names == RD_EVENT_RECONNECTED + 1, "a name for each");
    return names[(unsigned)type <= RD_EVENT_RECONNECTED ? type : 0];
}

/* Puts a subscription in place of any to the same layer. One with no interest is only an end. */
static void events_remember(rd_screen *screen, struct subscription *subscription)
{
    struct subscription **link = &screen->subscriptions;
    while (*link && strcmp((*link)->layer, subscription->layer) != 0)
        link = &(*link)->next;
    struct subscription *old = *link;
    subscription->next = old ? old->next : NULL;
    *link = subscription->interest ? subscription : subscription->next;
    if (!subscription->interest)
        free(subscription);
    free(old);
}

int rd_subscribe(rd_screen *screen, const char *layer, unsigned interest)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    layer = layer ? layer : "";
    size_t size = strlen(layer) + 1;
    struct subscription *subscription = malloc(sizeof *subscription + size);
    if (!subscription)
        return screen_fail(screen, RD_ERROR_MEMORY, "out of memory");
    subscription->interest = interest;
    memcpy(subscription->layer, layer, size);

    struct wire_subscribe query = {query_begin(screen), interest, layer};
    int status = query.serial ? query_finish(screen, wire_put_subscribe(&screen->out, &query))
                              : rd_status(screen);
    /* With the daemon away, it is made when the daemon is back. */
    if (status == RD_OK || status == RD_ERROR_CONNECTION)
        events_remember(screen, subscription);
    else
        free(subscription);
    return status;
}

int rd_focus(rd_screen *screen)
{
    struct wire_focus query = {query_begin(screen)};
    if (!query.serial)
        return rd_status(screen);
    int status = query_finish(screen, wire_put_focus(&screen->out, &query));
    screen->focus_taken = status == RD_OK;
    return status;
}

bool events_resubscribe(rd_screen *screen)
{
    /* No call waits for this serial, so the replies are passed over. */
    const uint32_t serial = SERIAL_QUERY;
    for (const struct subscription *each = screen->subscriptions; each; each = each->next) {
        struct wire_subscribe query = {serial, each->interest, each->layer};
        if (wire_put_subscribe(&screen->out, &query) == WIRE_PUT_NO_MEMORY)
            return false;
    }
    return !screen->focus_taken ||
           wire_put_focus(&screen->out, &(struct wire_focus){serial}) == WIRE_PUT_OK;
}

void events_finish(rd_screen *screen)
{
    while (screen->subscriptions) {
        struct subscription *next = screen->subscriptions->next;
        free(screen->subscriptions);
        screen->subscriptions = next;
    }
    free(screen->held);
    queue_finish(&screen->queue);
    events_close_fds(screen);
}
