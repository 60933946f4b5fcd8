/* The inside of an rd_screen, and the parts of the library that work on it. */
#pragma once

#include "address.h"
#include "draw/state.h"
#include "input/queue.h"
#include "util/deadline.h"
#include "util/failure.h"

enum link {
    LINK_DOWN,
    LINK_GREETING, /* hello is sent */
    LINK_WELCOMED, /* the first `output` is still to come */
    LINK_UP
};

/* Frames count from 1 below this bit, and other queries have it set. */
#define SERIAL_QUERY UINT32_C(0x80000000)

struct output {
    struct wire_output fields; /* but for its texts, which are below */
    char backend[WIRE_NAME_MAX + 1], connector[WIRE_NAME_MAX + 1], format[WIRE_NAME_MAX + 1];
    char device[256];
};

/* The query or frame whose end a call is waiting for. */
struct awaited {
    uint32_t serial; /* 0 for none */
    bool ended;
    int status;
    /* Takes each answer before the end; false when out of memory. May be NULL. */
    bool (*take)(void *data, const struct wire_event *answer);
    void *data;
};

/* Copies of a query's answers: structs, and the texts that they point to. */
struct answers {
    void **items;
    size_t count, capacity;
};

struct subscription {
    struct subscription *next;
    unsigned interest;
    char layer[];
};

struct rd_screen {
    /* What must be seen to before the next command: state_part and frame_flag bits. */
    unsigned pending;
    uint32_t mark;
    struct wire_buffer out, in;
    struct state state;
    struct state *saved;
    size_t saved_count, saved_capacity;

    uint32_t frame;      /* the number of the one being gathered */
    uint32_t last_async; /* the latest frame that an event is owed for, or 0 */
    uint32_t last_query;
    struct awaited awaited;

    struct failure failure;         /* for rd_error */
    struct failure frame_failure;   /* the first in this frame */
    struct failure link_failure;    /* why the link is down */
    struct failure picture_failure; /* why the latest picture is NULL */

    int socket;
    enum link link;
    char *chosen_path; /* NULL to try the default places */
    char default_path[WIRE_PATH_SIZE];
    int64_t retry_time;
    bool announce;    /* the next connection is news: RD_EVENT_RECONNECTED */
    bool hopeless;    /* no attempt can succeed, and link_failure keeps saying why */
    bool loss_untold; /* a connection was lost, and the program does not know yet */
    bool (*stop)(void *data);
    void *stop_data;
    struct private_daemon *private_daemon;

    uint32_t features;
    uint64_t memory_limit;
    char release[WIRE_NAME_MAX + 1], simd[WIRE_NAME_MAX + 1];
    struct output output;

    struct queue queue;
    struct subscription *subscriptions;
    struct held *held; /* presses and keys that are down, oldest first */
    size_t held_count, held_capacity;
    bool focused, focus_taken;
    int poll_fd, timer_fd; /* made by rd_fd */
    int64_t timer_time;

    rd_display_info info;
    struct output info_output;
    struct answers layers, stat_answers, hit;
    rd_stat *stats;

    rd_picture *pictures;
    uint64_t last_picture_id;
    struct image_file *image_files;
    struct typesetter *typesetter;
};

/* screen.c */

rd_screen *screen_create(void);

/* Each makes a failure the latest and returns its status. */
__attribute__((cold, format(printf, 3, 4))) int screen_fail(rd_screen *screen, int status,
                                                            const char *format, ...);
int screen_report(rd_screen *screen, const struct failure *failure);

static inline int screen_succeed(rd_screen *screen)
{
    screen->failure.text[0] = '\0';
    screen->failure.mark = 0;
    return screen->failure.status = RD_OK;
}

/* connection.c */

enum {
    CONNECTION_PATIENCE_MS = 5000
};

enum waited {
    WAITED_DATA,
    WAITED_TIMEOUT,
    WAITED_SIGNAL,
    WAITED_LOST
};

/* Brings the link up with one attempt, or says why not in link_failure. A greeting that is not
 * answered in time stays open for the next call. */
bool connection_open(rd_screen *screen, int64_t deadline);

/* Waits for news, and while the link is down tries again at intervals. */
enum waited connection_tend(rd_screen *screen, int64_t deadline);

/* Ends the connection for the reason that is in link_failure. */
void connection_drop(rd_screen *screen);

/* Whether the program wants a wait to end after a signal. */
static inline bool connection_should_stop(rd_screen *screen)
{
    return screen->stop && screen->stop(screen->stop_data);
}

/* transport.c: a failure of any of these drops the connection. */

/* Sends all that is queued, with `fd` unless that is -1. */
bool transport_send(rd_screen *screen, int fd);

/* Reads once, and dispatches each whole message. */
enum waited transport_receive(rd_screen *screen, int64_t deadline);

/* Sends the query that was just queued, and waits for the end of screen->awaited. */
int transport_await(rd_screen *screen);

/* dispatch.c */

void dispatch_event(rd_screen *screen, const struct wire_event *event);

/* queries.c */

/* Connects if need be, and gives a serial; 0 after a failure. */
uint32_t query_begin(rd_screen *screen);

/* Takes the result of queuing the query, and waits for its end. Before this, `awaited.take` may be
 * set. */
int query_finish(rd_screen *screen, enum wire_put put);

void queries_finish(rd_screen *screen);

/* events.c */

void events_push(rd_screen *screen, rd_event event);

/* Keeps rd_fd in step with the socket, which was just opened or is about to be closed. */
bool events_watch_socket(rd_screen *screen, bool watch);

/* Sets when rd_fd turns readable by itself, after a change to the queue or the link. */
void events_set_timer(rd_screen *screen);

/* Queues the subscriptions for a new daemon. */
bool events_resubscribe(rd_screen *screen);

void events_finish(rd_screen *screen);

/* held.c */

/* Follows an event from the daemon. */
void held_note(rd_screen *screen, const rd_event *event);

/* Queues the end of every press, every held key and the focus. */
void held_release(rd_screen *screen);

/* virtual.c */

void private_daemon_stop(struct private_daemon *daemon);
