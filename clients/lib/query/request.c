#include "query/request.h"

#include "link/connect.h"
#include "link/transport.h"
#include "screen.h"

int request_wait(rd_screen *screen)
{
    struct request *request = &screen->request;
    transport_send(&screen->link, -1);
    bool stopped = !transport_receive_until(&screen->link, &request->ended);
    request->serial = 0;
    if (stopped)
        return screen_fail(screen, RD_ERROR_INTERRUPTED, "interrupted");
    if (!request->ended)
        return screen_report(screen, &screen->link.failure);
    return request->status < 0 ? request->status : screen_succeed(screen);
}

uint32_t query_begin(rd_screen *screen)
{
    if (!screen)
        return 0;
    if (!link_is_up(&screen->link) && !link_connect(&screen->link)) {
        screen_report(screen, &screen->link.failure);
        return 0;
    }
    screen->last_query = screen->last_query % (SERIAL_QUERY - 1) + 1;
    screen->request = (struct request){.serial = SERIAL_QUERY | screen->last_query};
    return screen->request.serial;
}

int query_finish(rd_screen *screen, enum wire_put put)
{
    if (put == WIRE_PUT_OK)
        return request_wait(screen);
    screen->request.serial = 0;
    return put == WIRE_PUT_NO_MEMORY ? screen_fail(screen, RD_ERROR_MEMORY, "out of memory")
                                     : screen_fail(screen, RD_ERROR_LIMIT, "the text is too long");
}
