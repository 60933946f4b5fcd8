/* Gathering a frame. A drawing call is `if (frame_ready(screen)) frame_add(screen, wire_put_...)`,
 * which in the usual case is two tests and a few stores. */
#pragma once

#include "screen.h"

/* Bits of rd_screen.pending, above those of the state. */
enum frame_flag {
    FRAME_EMPTY = 1 << 16,
    FRAME_TORN = 1 << 17, /* some of it reached no daemon, so none of it may be shown */
};

enum {
    /* Enough to make a system call cheap, and little enough for the daemon to work alongside. */
    FRAME_BATCH = 32 * 1024
};

bool frame_prepare(rd_screen *screen);
bool frame_overflow(rd_screen *screen, enum wire_put put);

/* Whether a command can be queued, with the daemon's state up to date before it. */
static inline bool frame_ready(rd_screen *screen)
{
    return screen && (__builtin_expect(screen->pending == 0, 1) || frame_prepare(screen));
}

/* Takes the result of queuing a message. False if the frame has failed over it. */
static inline bool frame_add(rd_screen *screen, enum wire_put put)
{
    return __builtin_expect(put == WIRE_PUT_OK && screen->out.end < FRAME_BATCH, 1) ||
           frame_overflow(screen, put);
}

/* These refuse the frame, and return false. */
__attribute__((cold, format(printf, 3, 4))) bool frame_fail(rd_screen *screen, int status,
                                                            const char *format, ...);
__attribute__((cold)) bool frame_fail_with(rd_screen *screen, const char *command,
                                           const struct failure *failure);

/* Checks of an argument, which refuse the frame in the name of a command. */
bool frame_check_range(rd_screen *screen, const char *command, const char *what, double value,
                       double low, double high);
bool frame_check_array(rd_screen *screen, const char *command, const char *what, const void *array,
                       size_t count, size_t most);
bool frame_check_text_of_name(rd_screen *screen, const char *command, const char *name);

static inline bool frame_check_name(rd_screen *screen, const char *command, const char *name)
{
    return screen && frame_check_text_of_name(screen, command, name ? name : "") && name;
}

/* The daemon may have missed any state or resource that was sent during that frame; for 0, during
 * any frame. */
void frame_doubt(rd_screen *screen, uint32_t frame);

/* How many frames `frame` is after `earlier`, across the wrap of their numbers. */
static inline uint32_t frame_distance(uint32_t earlier, uint32_t frame)
{
    return (frame - earlier) & ~SERIAL_QUERY;
}

static inline bool frame_reached(uint32_t frame, uint32_t latest)
{
    return frame_distance(frame, latest) < SERIAL_QUERY / 2;
}

/* The whole of a command: its message's name, then its fields. */
#define FRAME_COMMAND(screen, name, ...) \
    (void)(frame_ready(screen) &&        \
           frame_add(screen, wire_put_##name(&(screen)->out, &(struct wire_##name){__VA_ARGS__})))
