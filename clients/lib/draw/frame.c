#include "draw/frame.h"

#include "link/connect.h"
#include "link/transport.h"

bool frame_prepare(rd_screen *screen)
{
    if (screen->pending & FRAME_EMPTY) {
        if (!link_is_up(&screen->link) && !link_connect(&screen->link))
            screen->pending |= FRAME_INCOMPLETE;
        screen->pending &= ~FRAME_EMPTY;
    }
    if (screen->pending & FRAME_INCOMPLETE)
        return false;
    return state_queue_changes(screen) || frame_overflow(screen, WIRE_PUT_NO_MEMORY);
}

bool frame_overflow(rd_screen *screen, enum wire_put put)
{
    if (put == WIRE_PUT_NO_MEMORY)
        return frame_fail(screen, RD_ERROR_MEMORY, "out of memory");
    if (put == WIRE_PUT_TOO_LONG)
        return frame_fail(screen, RD_ERROR_LIMIT, "a command is over the limit of %d bytes",
                          WIRE_MESSAGE_MAX);
    return transport_send(&screen->link, -1);
}
