/* What happens when nobody has touched anything for a while: the cursor hides, and the screen may
 * blank. */
#pragma once

#include "base/fault.h"
#include "base/loop.h"
#include "input/input.h"

struct server;

struct idle {
    struct timer blank, hide_cursor;
    bool off;    /* a client has turned the whole screen off */
    bool asleep; /* the display is off, and input wakes it */
    uint64_t wake_time;
};

void idle_init(struct server *server);

/* Restarts the wait before blanking, or wakes the display. Only new input wakes it: the rest of a
 * press or a keystroke does not, since that may be the one that sent it to sleep. */
void idle_note_input(struct server *server, bool is_new);

/* Whether the event happened while the screen was still dark. This is true for the whole of the
 * device report that woke it, such as a second finger, or the press that follows a tablet's move.
 */
bool idle_is_waking(const struct server *server, const struct input_pointer *event);

void idle_place_cursor(struct server *server, const struct input_pointer *event);

/* Turns the display off until the next input. */
bool idle_sleep(struct server *server, struct fault *fault);

/* Input does not wake a display that was turned off this way. */
bool idle_set_power(struct server *server, bool on, struct fault *fault);
