/* A request is a query or a commit whose reply a call waits for. A screen has one at a time. */
#pragma once

#include "rasterd.h"
#include "wire.h"

/* Frames are numbered from 1 below this bit, and the serials of queries have it set. */
#define SERIAL_QUERY UINT32_C(0x80000000)

struct request {
    uint32_t serial; /* 0 for none */
    bool ended;
    int status;
    /* Takes each answer that comes before the end; false when out of memory. May be NULL. */
    bool (*take)(void *data, const struct wire_event *answer);
    void *data;
};

/* Sends what is queued, waits for the screen's request to end, and returns its status. */
int request_wait(rd_screen *screen);

/* Connects if need be, and starts a request. Returns its serial, or 0 after a failure. */
uint32_t query_begin(rd_screen *screen);

/* Takes the result of queuing the query's message, and waits for the reply. A caller that wants the
 * answers sets the request's `take` first. */
int query_finish(rd_screen *screen, enum wire_put put);

/* Makes a query that has no answers, given its message's name and the fields after the serial. The
 * value is its status. */
#define QUERY(screen, name, ...)                                                                   \
    ((screen) && query_begin(screen)                                                               \
         ? query_finish(screen, wire_put_##name(                                                   \
                                    &(screen)->link.out,                                           \
                                    &(struct wire_##name){(screen)->request.serial, __VA_ARGS__})) \
         : screen_status(screen))
