/* What waits to be sent to a client. It is bounded however slowly the client reads: its requests
 * are not read while much is waiting, moves and scrolls are merged, and other input is counted as
 * lost. */
#pragma once

#include "scene/scene.h"
#include "wire.h"

struct client;

enum {
    OUTBOX_MOVES = 16
};

/* The messages that describe a touch or a pointer. */
struct pointer_event {
    struct wire_pointer pointer;
    struct wire_travel travel;
    struct wire_origin origin; /* sent if its device is not NULL */
};

/* The latest move of one finger, held back while the socket is full. */
struct held_move {
    struct pointer_event event;
    char layer[SCENE_NAME_MAX + 1], tag[SCENE_NAME_MAX + 1], down_tag[SCENE_NAME_MAX + 1];
};

/* The latest scroll of a layer, likewise. */
struct held_scroll {
    struct point scroll;
    char layer[SCENE_NAME_MAX + 1]; /* "" if there is none */
};

struct outbox {
    struct wire_buffer bytes;
    size_t traced;  /* how much of `bytes` has been logged */
    size_t charged; /* to `budget`, until all is sent */
    struct budget *budget;
    size_t input_bytes; /* at most this much of `bytes` is input */
    bool blocked;       /* the socket took no more */
    bool discarding;    /* the client has closed its reading side */
    bool output_changed;
    bool told_focused;
    uint32_t lost;
    int move_count;
    struct held_move moves[OUTBOX_MOVES];
    struct held_scroll scroll;
};

/* Queues an event: CLIENT_SEND(client, done, .serial = 7). */
#define CLIENT_SEND(client, name, ...) \
    outbox_queued(client,              \
                  wire_put_##name(&(client)->outbox.bytes, &(struct wire_##name){__VA_ARGS__}))

/* Call after every put into `bytes`. A client whose event could not be queued is ended. */
void outbox_queued(struct client *client, enum wire_put result);

/* Ends the client, after telling it and the log why. */
void outbox_send_fatal(struct client *client, enum wire_cause cause, const char *reason);

void outbox_send_error(struct client *client, uint32_t serial, uint16_t opcode, uint32_t mark,
                       const struct fault *fault);

/* Describes the display. */
void outbox_send_output(struct client *client);

/* Answers `info` for the output of that index. */
void outbox_send_output_info(struct client *client, uint32_t serial, int index);

/* Describes the display, but a client that is not reading gets only the latest description when it
 * resumes. */
void outbox_note_output_changed(struct client *client);

void outbox_send_pointer(struct client *client, const struct pointer_event *event);
void outbox_send_key(struct client *client, const struct wire_key *event);
void outbox_send_motion(struct client *client, const struct motion_report *report);

/* Tells the client if it has gained or lost the focus. A slow client gets only the last change. */
void outbox_send_focus(struct client *client);

/* Makes room for a large answer. No more requests are served until it has been sent. */
bool outbox_reserve(struct client *client, size_t bytes, struct fault *fault);

/* Whether so much is waiting that no more requests should be read. */
bool outbox_is_full(const struct outbox *outbox);

/* Sends what the socket takes. */
void outbox_flush(struct client *client);

void outbox_finish(struct client *client);
