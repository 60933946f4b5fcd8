/* Keeps a real panel lit for the presenter: finds one, waits while there is none, follows hotplug,
 * and lets go while another console is in front. Every recovery is the same: close, and search. */
#pragma once

#include "display/console.h"
#include "display/hotplug.h"
#include "display/presenter.h"

/* Set the first three fields; the rest starts as zeros. */
struct keeper {
    struct presenter *presenter;
    /* The output or `away` changed. Called from the loop, and from keeper_init. */
    void (*changed)(void *data);
    void *data;

    struct console console;
    struct hotplug hotplug;
    bool deaf;    /* no hotplug events will come */
    bool away;    /* another console is in front */
    bool news;    /* a hotplug event has not been looked into */
    bool dark;    /* the power is to be off */
    bool doubted; /* the output would not come back on */
    struct timer timer;
    uint64_t delay; /* before the last retry */

    /* The last line of each kind in the log, so that retries do not repeat them. */
    struct fault said_state, said_caveat, said_console, said_failure;
};

void keeper_init(struct keeper *keeper);
void keeper_finish(struct keeper *keeper);

bool keeper_set_power(struct keeper *keeper, bool on, struct fault *fault);
