/* What waits to be sent to a client. It is bounded however slowly the client reads: its requests
 * are not read while much is waiting, motion is merged, and other input is counted as lost. */
#pragma once

#include "scene/scene.h"
#include "wire.h"

struct client;

enum {
    OUTBOX_MOTIONS = 16
};

/* The latest move of one finger, held back while the socket is full. */
struct held_motion {
    struct wire_pointer event;
    char layer[SCENE_NAME_MAX + 1], tag[SCENE_NAME_MAX + 1], down_tag[SCENE_NAME_MAX + 1];
};

struct outbox {
    struct wire_buffer bytes;
    size_t traced;      /* how much of `bytes` has been logged */
    size_t charged;     /* to the client's budget, until all is sent */
    size_t input_bytes; /* at most this much of `bytes` is input */
    bool blocked;       /* the socket took no more */
    bool deaf;          /* the client has closed its reading side */
    bool output_changed;
    bool told_focused;
    uint32_t lost;
    int motion_count;
    struct held_motion motions[OUTBOX_MOTIONS];
};

/* Queues an event: CLIENT_SEND(client, done, .serial = 7). */
#define CLIENT_SEND(client, name, ...) \
    outbox_queued(client,              \
                  wire_put_##name(&(client)->outbox.bytes, &(struct wire_##name){__VA_ARGS__}))

/* Follows every put into `bytes`. A client whose event could not be queued is ended. */
void outbox_queued(struct client *client, enum wire_put result);

void outbox_send_pointer(struct client *client, const struct wire_pointer *event);
void outbox_send_key(struct client *client, const struct wire_key *event);

/* Says whether the client has the focus, if that is news. A slow client hears only the latest. */
void outbox_send_focus(struct client *client);

/* Makes room for a large answer, on the client's budget. */
bool outbox_reserve(struct client *client, size_t bytes, struct fault *fault);

/* Whether so much is waiting that no more requests should be read. */
bool outbox_is_full(const struct outbox *outbox);

/* Sends what the socket takes. */
void outbox_flush(struct client *client);

void outbox_finish(struct client *client);
