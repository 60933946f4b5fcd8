/* What the daemon knows about one connected program. connection.c creates and destroys it. The
 * calls here only set flags, so every part of the server may use them. */
#pragma once

#include <sys/socket.h>

#include "scene/painter.h"
#include "server/commit.h"
#include "server/inbox.h"
#include "server/outbox.h"
#include "server/server.h"
#include "server/watcher.h"

struct client {
    struct server *server;
    struct client *next, **link; /* in the server's list, newest first; `link` points to this one */
    struct client *next_woken;
    struct watch watch;
    uint32_t watched;   /* the epoll events that the loop watches for */
    struct timer turn;  /* for serving the requests that were left over from its last turn */
    struct timer grace; /* for ending its frame some time after it has hung up */
    struct ucred peer;
    uint32_t version;  /* of the protocol, as agreed in the handshake; 0 before that */
    bool control;      /* it may inject, watch all input and take screenshots */
    bool splash;       /* it runs the splash script */
    bool spare;        /* it was admitted past the limit on clients */
    bool has_requests; /* some have been read and wait to be served */
    bool woken;        /* it is in the server's list of woken clients */
    bool hung_up, ended;

    struct painter *painter;
    struct inbox inbox;
    struct outbox outbox;
    struct commit_state commit;
    struct subscriber subscriber;
    struct settling settling;
    struct watcher watcher;

    /* A screenshot that waits until the frames before it are on the screen. */
    struct {
        bool pending;
        int output; /* its index, or DISPLAY_ALL */
        uint32_t serial;
        uint64_t ticket;
    } screenshot;
};

/* Later in this round of the loop, the connection sends what is queued and checks whether it should
 * read, wait or close. */
void client_wake(struct client *client);

/* No more of its requests are read, and it is destroyed later in this round. */
void client_end(struct client *client);

/* `action` is for the refusal: "taking a screenshot". */
bool client_check_control(const struct client *client, const char *action, struct fault *fault);
