/* The start-up script. The daemon parses no scripts, fonts or images, so rasterctl runs it as a
 * client. Other clients wait for its first frame, so that it never paints over theirs, and their
 * first frame ends it and takes its layers away. */
#pragma once

#include <sys/types.h>

#include "base/loop.h"

struct client;
struct painter;
struct server;

struct splash {
    pid_t pid;             /* or 0 */
    struct timer patience; /* armed while other clients wait */
    bool showing;
    struct painter *painter; /* of a script that has ended, for its layers */
};

void splash_start(struct server *server, const char *socket_path);
void splash_stop(struct server *server);

/* After SIGCHLD. */
void splash_reap(struct server *server);

bool splash_holds_back(const struct client *client);

/* For a client that is being destroyed. True if its painter, and so its layers, must stay. */
bool splash_adopt_painter(struct client *client);

/* Before each commit. */
void splash_note_commit(struct client *client);
