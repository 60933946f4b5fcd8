/* The listening socket. */
#pragma once

#include <sys/stat.h>
#include <sys/un.h>

#include "base/loop.h"
#include "server/settings.h"

struct server;

struct listener {
    struct watch watch;
    struct timer retry;
    struct server *server;
    struct sockaddr_un address;
    ino_t inode; /* of the socket file, if it is ours to remove; else 0 */
    bool failing;
};

/* Uses the inherited socket, or creates one if that is -1. The socket file of a dead daemon is
 * reclaimed, but never that of a live one. Call listener_close even on failure. */
bool listener_open(struct listener *listener, const struct settings *settings, int inherited,
                   struct fault *fault);

/* Has listener_close remove the file of an inherited socket too. */
void listener_own_file(struct listener *listener);

bool listener_start(struct listener *listener, struct server *server, struct fault *fault);
void listener_close(struct listener *listener);
