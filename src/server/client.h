/* One connection: when it is read, written and closed. */
#pragma once

#include <sys/socket.h>

#include "scene/painter.h"
#include "server/frame.h"
#include "server/inbox.h"
#include "server/outbox.h"
#include "server/server.h"

struct client {
    struct server *server;
    struct client *next, **link; /* among the server's; `link` is what points here */
    struct client *next_woken;
    struct watch watch;
    uint32_t watched; /* the events asked of the loop */
    struct timer turn, grace;
    struct ucred peer;
    bool control;      /* may inject, watch all input and take screenshots */
    bool splash;       /* it runs the splash script */
    bool has_requests; /* that were read and wait to be served */
    bool greeted, woken, hung_up, ended;

    struct painter *painter;
    struct inbox inbox;
    struct outbox outbox;
    struct frame frame;
    struct subscriber subscriber;
};

/* Takes the socket, which does not block. A client that cannot be served is told why. */
void client_accept(struct server *server, int fd);

/* At once. Only the loop's own callbacks may; anything else calls client_end. */
void client_destroy(struct client *client);

/* Has its output sent and its state looked at, later in this round of the loop. */
void client_wake(struct client *client);

/* The `settle` timer, with the server as data. */
void client_settle_woken(void *data);

/* No more of its requests are read, and it is destroyed later in this round. */
void client_end(struct client *client);

/* The same, after telling it and the log why. */
void client_expel(struct client *client, enum wire_cause cause, const char *reason);

bool client_check_control(const struct client *client, const char *action, struct fault *fault);
