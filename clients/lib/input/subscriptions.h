/* The input that the program has asked for, kept so that a new daemon can be asked for the same. */
#pragma once

#include "wire.h"

/* Starts as zeros. */
struct subscriptions {
    struct subscription *first;
    bool wants_focus; /* rd_focus took the focus, and no other client has taken it since */
    bool watches;     /* by rd_watch */
};

/* Queues the queries that ask for all of it again. False when out of memory. */
bool subscriptions_queue_all(const struct subscriptions *subscriptions, struct wire_buffer *out);

void subscriptions_finish(struct subscriptions *subscriptions);
