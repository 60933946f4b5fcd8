/* The fingers, buttons and keys that are down, and the keyboard focus. When the connection is lost
 * the daemon cannot send their release, so the library makes those events from this record. */
#pragma once

#include "input/queue.h"

/* Starts as zeros. */
struct pressed {
    struct press *items; /* oldest first */
    size_t count, capacity;
    bool focused;
};

/* Updates the record with an event from the daemon. */
void pressed_track(struct pressed *pressed, const rd_event *event);

/* Queues the end of every press and of the focus. */
void pressed_release_all(struct pressed *pressed, struct queue *queue);

void pressed_finish(struct pressed *pressed);
