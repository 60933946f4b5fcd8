/* Watching the screen's pixels. */
#include "screen.h"

struct reading {
    void (*take)(void *data, const rd_patch *patch);
    void *data;
    bool more;
};

int rd_watch(rd_screen *screen, bool on)
{
    struct wire_watch query = {query_begin(screen), on};
    if (query.serial && screen->link.peer.version < 2)
        return screen_fail(screen, RD_ERROR_UNSUPPORTED, LINK_TOO_OLD, "watch",
                           screen->link.peer.release);
    int status = query.serial ? query_finish(screen, wire_put_watch(&screen->link.out, &query))
                              : screen_status(screen);
    /* Without a connection, it is asked for when the daemon is back. */
    if (status == RD_OK || status == RD_ERROR_CONNECTION)
        screen->subscriptions.watches = on;
    return status;
}

static bool watch_take(void *data, const struct wire_event *answer)
{
    struct reading *reading = data;
    const struct wire_patch *from = &answer->patch;
    reading->more |= answer->opcode == WIRE_MORE;
    if (answer->opcode == WIRE_PATCH && from->x + from->width <= from->screen_width &&
        from->y + from->height <= from->screen_height &&
        from->pixels_count == sizeof(uint32_t) * from->width * from->height)
        reading->take(reading->data,
                      &(rd_patch){from->screen_width, from->screen_height, from->x, from->y,
                                  from->width, from->height, (const void *)from->pixels});
    return true;
}

int rd_read_changes(rd_screen *screen, void (*take)(void *data, const rd_patch *patch), void *data)
{
    if (!screen)
        return screen_status(screen);
    if (!take)
        return screen_fail(screen, RD_ERROR_INVALID, "the function that takes the patches is NULL");
    struct reading reading = {take, data, true};
    int status = RD_OK;
    while (reading.more && status == RD_OK) {
        struct wire_changes query = {query_begin(screen)};
        if (!query.serial)
            return screen_status(screen);
        reading.more = false;
        screen->request.take = watch_take;
        screen->request.data = &reading;
        status = query_finish(screen, wire_put_changes(&screen->link.out, &query));
        screen->request.data = NULL;
    }
    return status;
}
