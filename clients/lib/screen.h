/* The inside of an rd_screen, and its status. Each part of the library declares its own functions.
 *
 * A part calls only those listed before it:
 *
 *     util/    growing arrays, deadlines and error texts
 *     link/    the socket, the handshake and reconnection; it does not include this header
 *     query/   calls that wait for a reply from the daemon
 *     input/   the event queue, subscriptions, and what is pressed
 *     draw/    building a frame: drawing state, shapes, paths and layers
 *     image/   pictures and image files
 *     text/    fonts, layout and glyphs
 *     ./       opening a screen, ending a frame, and dispatching the daemon's messages */
#pragma once

#include "draw/kept_path.h"
#include "draw/path_data.h"
#include "draw/state.h"
#include "input/pressed.h"
#include "input/subscriptions.h"
#include "link/link.h"
#include "query/info.h"
#include "query/request.h"

struct rd_screen {
    /* The work to do before the next command: bits of state_part and frame_flag. */
    unsigned pending;
    uint32_t mark; /* from rd_mark */
    struct link link;
    struct private_daemon *private_daemon; /* NULL unless from rd_connect_virtual */
    struct output output;                  /* the daemon's latest description of the display */
    bool outputs_changed;                  /* the next such description comes for that reason */
    struct failure failure;                /* for rd_error */

    bool report_reconnection; /* the next connection makes an RD_EVENT_RECONNECTED */
    bool loss_unreported;     /* a connection was lost, and the program has not been told */

    struct request request;
    uint32_t last_query; /* its serial, without SERIAL_QUERY */
    struct query_results results;

    struct queue queue;
    struct subscriptions subscriptions;
    struct pressed pressed;
    struct wire_travel travel;         /* for the next `pointer` message; zeros if none came */
    char origin[WIRE_PATTERN_MAX + 1]; /* likewise */

    uint32_t frame;               /* the number of the frame being built */
    uint32_t ended_frame;         /* the daemon has finished with every frame up to this one */
    uint32_t last_nowait_frame;   /* the latest that RD_EVENT_SHOWN is still due for, or 0 */
    struct failure frame_failure; /* the first failure in the frame being built */
    struct state state;
    struct state *saved; /* the stack of rd_save */
    size_t saved_count, saved_capacity;

    struct shape_clips clips;
    unsigned group_depth; /* see shadow.h */

    struct kept_paths paths;
    struct path_data_cache path_data;

    rd_picture *pictures;
    uint64_t last_picture_id, last_vector_id;
    struct failure picture_failure; /* why the latest call for a picture returned NULL */
    struct image_file *image_files;
    rd_image_info measured;  /* the answer of rd_measure_image */
    double *measured_delays; /* the memory of its delays, or NULL */

    struct typesetter *typesetter; /* NULL until the first font or text */
};

/* A NULL screen is what connecting returns when it is out of memory. */
static inline int screen_status(const rd_screen *screen)
{
    return screen ? screen->failure.status : RD_ERROR_MEMORY;
}

/* Each of these sets what rd_status and rd_error give, and returns that status. */

static inline int screen_succeed(rd_screen *screen)
{
    screen->failure.text[0] = '\0';
    screen->failure.mark = 0;
    return screen->failure.status = RD_OK;
}

static inline int screen_report(rd_screen *screen, const struct failure *failure)
{
    screen->failure = *failure;
    return failure->status;
}

__attribute__((cold, format(printf, 3, 4))) static inline int
screen_fail(rd_screen *screen, int status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    failure_set_list(&screen->failure, status, format, args);
    va_end(args);
    return status;
}
