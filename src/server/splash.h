/* The start-up script. The daemon parses no scripts, fonts or images, so rasterctl runs it as a
 * client. Other clients wait for its first frame, so that it never paints over theirs. The first of
 * their frames that is applied ends it and removes its layers. */
#pragma once

#include <sys/types.h>

#include "base/loop.h"

struct client;
struct painter;
struct server;

struct splash {
    pid_t pid;                /* or 0 */
    struct timer first_frame; /* armed while other clients wait for it */
    bool showing;
    struct painter *painter; /* of a script that has ended; it keeps the layers on the screen */
};

void splash_start(struct server *server, const char *socket_path);
void splash_stop(struct server *server);

/* Call after SIGCHLD. */
void splash_reap(struct server *server);

/* Whether the client's requests must wait, because of the splash or because it is the splash. */
bool splash_holds_back(const struct client *client);

/* For a client that is being destroyed. Returns true if the splash has taken over its painter. */
bool splash_adopt_painter(struct client *client);

/* Call when any client's frame has been applied or refused. */
void splash_note_frame(struct client *client, bool applied);
