/* The calls that hand events to the program. */
#include "draw/frame.h"
#include "link/connect.h"

int rd_fd(rd_screen *screen)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    int fd = link_poll_fd(&screen->link);
    if (fd >= 0)
        return fd;
    failure_from_errno(&screen->failure, "cannot make a descriptor to poll");
    return screen->failure.status;
}

const rd_event *rd_next_event(rd_screen *screen, int timeout_ms)
{
    if (!screen)
        return NULL;
    int64_t deadline = deadline_after(timeout_ms);
    /* A finite deadline makes the link wait in poll(), which every signal ends. A blocking read
     * would carry on after a handler that was installed with SA_RESTART. */
    if (deadline == DEADLINE_NEVER)
        deadline--;
    if (!link_is_up(&screen->link))
        screen->report_reconnection = true;
    while (queue_is_empty(&screen->queue)) {
        enum link_result result = link_poll(&screen->link, deadline);
        if (result == LINK_SIGNALLED || (result == LINK_TIMED_OUT && deadline_now() >= deadline))
            break;
    }
    rd_event *event = queue_take(&screen->queue);
    if (event && (event->type == RD_EVENT_DISCONNECTED || event->type == RD_EVENT_RECONNECTED))
        screen->loss_unreported = false;
    /* The program redraws now, and must not add that to a frame that can never be shown. */
    if (event && event->type == RD_EVENT_RECONNECTED && screen->pending & FRAME_INCOMPLETE) {
        event->frame = screen->frame;
        rd_discard(screen);
    }
    link_set_owner_has_events(&screen->link, !queue_is_empty(&screen->queue));
    return event;
}

const char *rd_event_name(enum rd_event_type type)
{
    static const char *const names[] = {
        "unknown",    "down",    "move",         "up",          "cancel", "wheel",      "key-down",
        "key-repeat", "key-up",  "focus",        "unfocus",     "lost",   "shown",      "refused",
        "resize",     "display", "disconnected", "reconnected", "scroll", "motion-end", "changed",
    };
    _Static_assert(sizeof names / sizeof *names == RD_EVENT_CHANGED + 1, "a name for each");
    return names[(unsigned)type <= RD_EVENT_CHANGED ? type : 0];
}
