/* Sends messages to systemd's notification socket without ever blocking. sd_notify() waits while
 * that socket is full, as it is whenever systemd is busy, so here messages wait in a queue. */
#pragma once

#include "base/loop.h"

struct notice;

/* Starts as zeros. */
struct notifier {
    struct loop *loop;
    struct notice *queue; /* oldest first */
    struct watch watch;   /* the socket, while `waiting` */
    bool waiting;         /* for the socket to have room */
};

/* `text` is as for sd_notify(). `fd` is sent along unless it is -1, and stays the caller's. */
void notifier_send(struct notifier *notifier, const char *text, int fd);

/* Takes a message back. Returns false if none with that text is still in the queue. */
bool notifier_cancel(struct notifier *notifier, const char *text);

/* Waits a few seconds at most for the queue to drain, and drops the rest. */
void notifier_finish(struct notifier *notifier);
