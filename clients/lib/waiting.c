/* Letting time pass: for a while, or until motions have ended. */
#include <math.h>

#include "draw/frame.h"
#include "link/connect.h"

bool rd_has_manual_clock(const rd_screen *screen)
{
    return screen && link_is_up(&screen->link) &&
           screen->link.peer.features & WIRE_FEATURE_MANUAL_CLOCK;
}

int rd_sleep(rd_screen *screen, double seconds)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    if (!(seconds >= 0))
        return screen_fail(screen, RD_ERROR_INVALID, "sleep: the time must be 0 or more seconds");
    if (rd_has_manual_clock(screen))
        return QUERY(screen, advance_clock, fmin(seconds, WIRE_SECONDS_MAX));
    int64_t deadline = seconds > 1e9 ? DEADLINE_NEVER : deadline_now() + (int64_t)(seconds * 1e9);
    while (deadline_now() < deadline)
        if (link_poll(&screen->link, deadline) == LINK_SIGNALLED && link_should_stop(&screen->link))
            return screen_fail(screen, RD_ERROR_INTERRUPTED, "interrupted");
    return screen_succeed(screen);
}

int rd_settle(rd_screen *screen)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    bool has_frame = !(screen->pending & FRAME_EMPTY) || screen->frame_failure.status != RD_OK;
    if (has_frame && rd_commit(screen) < 0)
        return screen_status(screen);
    struct wire_settle query = {query_begin(screen)};
    if (!query.serial)
        return screen_status(screen);
    if (screen->link.peer.version < 2)
        return screen_fail(screen, RD_ERROR_UNSUPPORTED, LINK_TOO_OLD, "settle",
                           screen->link.peer.release);
    return query_finish(screen, wire_put_settle(&screen->link.out, &query));
}
