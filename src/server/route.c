#include "server/route.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/client.h"

_Static_assert((int)INPUT_WHEEL == WIRE_ACTION_WHEEL && (int)INPUT_TABLET == WIRE_SOURCE_TABLET &&
                   (int)INPUT_KEY_UP == WIRE_KEYSTROKE_UP &&
                   (int)INPUT_NUM_LOCK == WIRE_MODIFIER_NUM_LOCK,
               "input's numbers go on the wire as they are");

static void move_focus(struct router *router, struct client *client)
{
    struct client *before = router->focus;
    router->focus = client;
    if (before)
        outbox_send_focus(before);
    if (client)
        outbox_send_focus(client);
}

static void fill_vacant_focus(struct server *server)
{
    struct client *focus = server->router.focus, *latest = NULL;
    if (focus && focus->subscriber.claim)
        return;
    for (struct client *client = server->clients; client; client = client->next)
        if (client->subscriber.claim > (latest ? latest->subscriber.claim : 0))
            latest = client;
    move_focus(&server->router, latest);
}

static bool store_subscription(struct subscriber *subscriber, const char *layer, uint32_t interest,
                               struct fault *fault)
{
    if (!subscriber->subscriptions)
        subscriber->subscriptions = calloc(ROUTE_SUBSCRIPTIONS, sizeof(struct subscription));
    struct subscription *all = subscriber->subscriptions;
    if (!all)
        return fault_set(fault, FAULT_MEMORY, "out of memory");
    for (int i = 0; i < subscriber->count; i++)
        if (strcmp(all[i].layer, layer) == 0)
            all[i] = all[--subscriber->count];
    if (interest && subscriber->count == ROUTE_SUBSCRIPTIONS)
        return fault_set(fault, FAULT_LIMIT, "a client may subscribe to %d layers by name",
                         ROUTE_SUBSCRIPTIONS);
    if (interest) {
        (void)snprintf(all[subscriber->count].layer, sizeof all->layer, "%s", layer);
        all[subscriber->count++].interest = interest;
    }
    subscriber->interest = 0;
    for (int i = 0; i < subscriber->count; i++)
        subscriber->interest |= all[i].interest;
    return true;
}

bool route_subscribe(struct client *client, const char *layer, uint32_t interest,
                     struct fault *fault)
{
    struct subscriber *subscriber = &client->subscriber;
    uint32_t before = subscriber->interest;
    if ((interest & WIRE_INTEREST_ALL) &&
        !client_check_control(client, "watching all input", fault))
        return false;
    if (!store_subscription(subscriber, layer, interest, fault))
        return false;
    if ((before ^ subscriber->interest) & WIRE_INTEREST_KEYS)
        subscriber->claim = before & WIRE_INTEREST_KEYS ? 0 : ++client->server->router.claims;
    fill_vacant_focus(client->server);
    return true;
}

bool route_take_focus(struct client *client, struct fault *fault)
{
    struct router *router = &client->server->router;
    if (router->focus && router->focus->peer.uid != client->peer.uid &&
        !client_check_control(client, "taking the keys from another user", fault))
        return false;
    client->subscriber.claim = ++router->claims;
    move_focus(router, client);
    return true;
}

void route_forget(struct client *client)
{
    free(client->subscriber.subscriptions);
    if (client->server->router.focus != client)
        return;
    client->server->router.focus = NULL;
    fill_vacant_focus(client->server);
}

bool route_is_subscribed(const struct client *client, const struct layer_info *layer)
{
    const struct subscriber *subscriber = &client->subscriber;
    for (int i = 0; i < subscriber->count; i++) {
        const struct subscription *subscription = &subscriber->subscriptions[i];
        if ((subscription->interest & WIRE_INTEREST_POINTER) &&
            (!*subscription->layer || strcmp(subscription->layer, layer->name) == 0))
            return scene_layer_admits(layer, client->peer.uid);
    }
    return false;
}

static uint64_t press_bit(const struct router *router, const struct press *press)
{
    return UINT64_C(1) << (press - router->presses);
}

/* The clients that are subscribed now get all of the press's events. */
static void choose_receivers(struct server *server, const struct press *press,
                             const struct layer_info *layer)
{
    uint64_t bit = press_bit(&server->router, press);
    for (struct client *client = server->clients; client; client = client->next) {
        client->subscriber.presses &= ~bit;
        if (route_is_subscribed(client, layer))
            client->subscriber.presses |= bit;
    }
}

static struct pointer_event describe(const struct scene *scene, const struct input_pointer *event,
                                     const struct press *press, const struct layer_info *layer,
                                     const char *tag)
{
    struct point origin = press ? press->layer_origin : (struct point){0};
    if (!press) {
        struct box box = scene_tag_span(scene, layer->name, "", (struct point){event->x, event->y});
        origin = (struct point){box.x0, box.y0};
    }
    struct wire_pointer pointer = {
        .time = event->time,
        .raw_x = event->raw_x,
        .raw_y = event->raw_y,
        .action = event->action,
        .source = event->source,
        .id = event->id,
        .button = event->button,
        .x = event->x,
        .y = event->y,
        .layer_x = event->x - origin.x,
        .layer_y = event->y - origin.y,
        .wheel_x = event->wheel_x,
        .wheel_y = event->wheel_y,
        .layer = press ? press->layer : layer->name,
        .tag = !press || strcmp(press->layer, layer->name) == 0 ? tag : "",
        .down_tag = press ? press->tag : "",
    };
    struct pointer_event message = {.pointer = pointer};
    if (press)
        message.travel = (struct wire_travel){press->distance, press->dragged};
    if (event->action == INPUT_DOWN || event->action == INPUT_WHEEL)
        message.origin.device = event->device;
    return message;
}

void route_pointer(void *data, const struct input_pointer *event)
{
    struct server *server = data;
    struct press *press = press_find(server->router.presses, event->id);
    if (event->action != INPUT_CANCEL)
        idle_note_input(server, press == NULL);
    bool waking = idle_is_waking(server, event);
    idle_place_cursor(server, event);

    struct layer_info layer;
    const char *tag;
    scene_hit(server->scene, event->x, event->y, &layer, &tag);
    if (!press && event->action == INPUT_DOWN) {
        press = press_begin(server->router.presses, server->scene, event, layer.name, tag);
        if (press) {
            press->swallowed = waking || (event->button == 1 && !drag_begin(server, press, &layer));
            choose_receivers(server, press, &layer);
        }
    }
    if (press)
        press_update(press, server->scene, event);
    bool starts_drag = press && drag_update(server, press, event);
    bool hovering = event->id == 0 && (event->action == INPUT_MOVE || event->action == INPUT_WHEEL);
    if (press ? press->swallowed : waking || !hovering)
        return;

    struct pointer_event message = describe(server->scene, event, press, &layer, tag);
    if (starts_drag) {
        message.pointer.action = WIRE_ACTION_CANCEL;
        message.pointer.button = 1;
        press->swallowed = true;
    }
    for (struct client *client = server->clients; client; client = client->next) {
        bool wanted = press ? client->subscriber.presses & press_bit(&server->router, press)
                            : route_is_subscribed(client, &layer);
        if (wanted || (client->subscriber.interest & WIRE_INTEREST_ALL))
            outbox_send_pointer(client, &message);
    }
}

/* Whether the key is this client's, keeping track of the keys that it has seen go down. */
static bool gets_key(struct client *client, const struct input_key *event)
{
    bool focused = client == client->server->router.focus;
    uint8_t *held = &client->subscriber.keys[event->code % KEY_CNT / 8];
    uint8_t bit = 1 << event->code % 8;
    if (event->action == INPUT_KEY_DOWN && focused)
        *held |= bit;
    bool holds = *held & bit;
    if (event->action != INPUT_KEY_UP)
        return holds && focused;
    *held &= ~bit;
    return holds || (focused && event->code == 0);
}

/* A key that wakes the screen is delivered all the same: it may be the start of a barcode. */
void route_key(void *data, const struct input_key *event)
{
    struct server *server = data;
    idle_note_input(server, event->action == INPUT_KEY_DOWN);
    struct wire_key message = {
        .time = event->time,
        .action = event->action,
        .code = event->code,
        .modifiers = event->modifiers,
        .name = event->name,
        .text = event->text,
    };
    for (struct client *client = server->clients; client; client = client->next)
        if (gets_key(client, event) || (client->subscriber.interest & WIRE_INTEREST_ALL))
            outbox_send_key(client, &message);
}
