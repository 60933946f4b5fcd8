/* Gathering a frame. A drawing call is `if (frame_ready(screen)) frame_add(screen, wire_put_...)`,
 * which in the usual case is two tests and a few stores. */
#pragma once

#include "screen.h"

/* Bits of rd_screen.pending, above those of the state. */
enum frame_flag {
    FRAME_EMPTY = 1 << 16,      /* no command has been queued yet */
    FRAME_INCOMPLETE = 1 << 17, /* a part reached no daemon, so none may be shown */
};

enum {
    /* Queued bytes are sent at this size. It is large enough to spread the cost of a system call,
     * and small enough that the daemon reads a frame while the program builds it. */
    FRAME_BATCH = 32 * 1024
};

/* The slow path of frame_ready: connects if need be, and queues the state that has changed. */
bool frame_prepare(rd_screen *screen);

/* The slow path of frame_add: sends a full batch, or fails the frame if `put` is a failure. */
bool frame_overflow(rd_screen *screen, enum wire_put put);

/* Whether a command can be queued, with the daemon's state up to date before it. */
static inline bool frame_ready(rd_screen *screen)
{
    return screen && (__builtin_expect(screen->pending == 0, 1) || frame_prepare(screen));
}

/* Takes the result of queuing a message. False if that has made the frame fail. */
static inline bool frame_add(rd_screen *screen, enum wire_put put)
{
    return __builtin_expect(put == WIRE_PUT_OK && screen->link.out.end < FRAME_BATCH, 1) ||
           frame_overflow(screen, put);
}

/* These refuse the frame, and return false. */
__attribute__((cold, format(printf, 3, 4))) bool frame_fail(rd_screen *screen, int status,
                                                            const char *format, ...);
__attribute__((cold)) bool frame_fail_with(rd_screen *screen, const char *command,
                                           const struct failure *failure);

/* Each checks an argument. If it is bad, the frame is refused with an error that names `command`.
 */
bool frame_check_range(rd_screen *screen, const char *command, const char *what, double value,
                       double low, double high);
bool frame_check_array(rd_screen *screen, const char *command, const char *what, const void *array,
                       size_t count, size_t most);
bool frame_check_name_text(rd_screen *screen, const char *command, const char *name);

/* Whether the daemon, which must be connected, speaks version 2 of the protocol. If not, the frame
 * is refused for the sake of `command`, unless that is NULL. */
bool frame_daemon_can(rd_screen *screen, const char *command);

static inline bool frame_check_name(rd_screen *screen, const char *command, const char *name)
{
    return screen && frame_check_name_text(screen, command, name ? name : "") && name;
}

/* How many frames `frame` is after `earlier`, across the wrap of their numbers. */
static inline uint32_t frame_distance(uint32_t earlier, uint32_t frame)
{
    return (frame - earlier) & ~SERIAL_QUERY;
}

/* Whether `latest` is `frame` or a later one. */
static inline bool frame_reached(uint32_t frame, uint32_t latest)
{
    return frame_distance(frame, latest) < SERIAL_QUERY / 2;
}

/* Whether `frame` is being built, or was committed and is not yet shown or refused. */
static inline bool frame_is_open(const rd_screen *screen, uint32_t frame)
{
    uint32_t ended = screen->ended_frame;
    return frame != 0 && frame != ended &&
           frame_distance(ended, frame) <= frame_distance(ended, screen->frame);
}

/* A refusal can overtake the `shown` of an earlier frame, which the daemon has drawn by then. */
static inline void frame_note_ended(rd_screen *screen, uint32_t frame)
{
    if (frame_is_open(screen, frame))
        screen->ended_frame = frame;
}

/* Queues a command, given its message's name and then its fields in order. */
#define FRAME_COMMAND(screen, name, ...) \
    (void)(frame_ready(screen) &&        \
           frame_add(screen,             \
                     wire_put_##name(&(screen)->link.out, &(struct wire_##name){__VA_ARGS__})))
