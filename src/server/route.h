/* Who hears of input. A press goes to the subscribers of the topmost layer under it, and stays with
 * them until it lifts. A key goes to the client with the focus, and so does its release. */
#pragma once

#include <linux/input-event-codes.h>

#include "input/input.h"
#include "scene/scene.h"

struct client;
struct server;

enum {
    ROUTE_PRESSES = 64,
    ROUTE_SUBSCRIPTIONS = 64,
    ROUTE_INJECTED_ID = 1000
};

/* A finger that is down, or the pointer while any of its buttons is. */
struct press {
    uint32_t id;
    int buttons; /* 0 for a free slot */
    bool swallowed;
    int32_t x, y;
    struct point origin; /* of the layer */
    char layer[SCENE_NAME_MAX + 1], tag[SCENE_NAME_MAX + 1];
};

struct router {
    struct press presses[ROUTE_PRESSES];
    struct client *focus;
    uint64_t claims;
};

struct subscription {
    char layer[SCENE_NAME_MAX + 1]; /* "" for every layer */
    uint32_t interest;
};

/* A client's part. */
struct subscriber {
    struct subscription *subscriptions; /* room for ROUTE_SUBSCRIPTIONS, once there is one */
    int count;
    uint32_t interest; /* all of them together */
    uint64_t claim;    /* on the focus; the latest is next in line, and 0 is none */
    uint64_t presses;  /* a bit for each slot whose press it was given */
    uint8_t keys[KEY_CNT / 8];
};

/* For input_listener, with the server as data. */
void route_pointer(void *data, const struct input_pointer *event);
void route_key(void *data, const struct input_key *event);

bool route_subscribe(struct client *client, const char *layer, uint32_t interest,
                     struct fault *fault);
bool route_take_focus(struct client *client, struct fault *fault);

/* After the client has left the server's list. */
void route_forget(struct client *client);

/* NULL if it is not down. */
struct press *route_find_press(struct router *router, uint32_t id);
bool route_is_pressed(const struct router *router);
