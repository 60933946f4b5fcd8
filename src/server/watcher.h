/* A client that watches the screen. The daemon only gathers damage for it and says that there is
 * some. The client asks for the pixels when it is ready, a slice at a time, so a slow watcher gets
 * its changes merged, and a large change never keeps the event loop for long. */
#pragma once

#include "base/damage.h"
#include "base/fault.h"
#include "base/region.h"

struct client;
struct server;

/* Starts as zeros. */
struct watcher {
    bool on;
    bool told;  /* it has had `changed`, and has not read all the changes since */
    bool stale; /* a frame has been shown since its last pass began */
    void *memory;
    size_t bytes;
    struct damage fresh;   /* for the next pass */
    struct damage passing; /* the pass that is being read, from its row of tiles `row` on */
    int32_t row;
};

void watcher_turn(struct client *client, bool on);

/* Answers `changes` with the next slice. */
bool watcher_send_slice(struct client *client, uint32_t serial, struct fault *fault);

/* These go to all watchers. */
void watchers_add_damage(const struct server *server, const struct region *damage);
void watchers_add_tiles(const struct server *server, const struct damage *damage,
                        struct point origin);
void watchers_note_shown(const struct server *server);
