/* What happens when nobody has touched anything for a while: the cursor hides, and the screen may
 * blank. */
#pragma once

#include "base/fault.h"
#include "base/loop.h"
#include "input/input.h"

struct server;

struct idle {
    struct timer blank, hide_cursor;
    bool blanked; /* by the timer, and so to be woken by input */
    uint64_t wake_time;
};

void idle_init(struct server *server);

void idle_note_input(struct server *server);

/* Whether the event had happened before the screen woke, and so was aimed at nothing. That covers
 * all of the report that woke it: a second finger, or the press after a tablet's move. */
bool idle_is_waking(const struct server *server, const struct input_pointer *event);

void idle_place_cursor(struct server *server, const struct input_pointer *event);

/* A client's own choice: input does not wake a screen that was turned off this way. */
bool idle_set_power(struct server *server, bool on, struct fault *fault);
