/* Decides which clients get an input event. A press goes to the subscribers of the topmost layer
 * under it, and stays with them until it lifts. A key goes to the client with the focus, and so
 * does its release. */
#pragma once

#include <linux/input-event-codes.h>

#include "input/input.h"
#include "server/press.h"

struct client;
struct server;

enum {
    ROUTE_SUBSCRIPTIONS = 64,
    ROUTE_INJECTED_ID = 1000
};

struct router {
    struct press presses[PRESSES_MAX];
    struct client *focus;
    uint64_t claims; /* the highest claim so far */
};

struct subscription {
    char layer[SCENE_NAME_MAX + 1]; /* "" for every layer */
    uint32_t interest;
};

/* The router's state for one client. */
struct subscriber {
    struct subscription *subscriptions; /* room for ROUTE_SUBSCRIPTIONS, once there is one */
    int count;
    uint32_t interest;         /* the union of their interests */
    uint64_t claim;            /* its claim on the focus: the highest gets it next, and 0 is none */
    uint64_t presses;          /* a bit for each slot whose press it was given */
    uint8_t keys[KEY_CNT / 8]; /* a bit for each key that it has seen go down */
};

/* For input_listener, with the server as data. */
void route_pointer(void *data, const struct input_pointer *event);
void route_key(void *data, const struct input_key *event);

bool route_subscribe(struct client *client, const char *layer, uint32_t interest,
                     struct fault *fault);

/* Whether the client gets the presses on that layer. */
bool route_is_subscribed(const struct client *client, const struct layer_info *layer);

bool route_take_focus(struct client *client, struct fault *fault);

/* After the client has left the server's list. */
void route_forget(struct client *client);
