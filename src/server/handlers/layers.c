/* Requests that select, create, change and remove layers. */
#include "handlers.h"

#include "server/client.h"

_Static_assert((int)EASING_LINEAR == WIRE_EASING_LINEAR &&
                   (int)EASING_EASE_IN_OUT == WIRE_EASING_EASE_IN_OUT &&
                   (int)SCENE_AXIS_Y == WIRE_AXIS_Y,
               "these come from the wire as they are");

static bool check_name(const char *name, struct fault *fault)
{
    return *name || fault_set(fault, FAULT_INVALID, "a layer needs a name");
}

static bool record(struct client *client, const struct layer_change *change, struct fault *fault)
{
    return check_name(change->name, fault) && painter_change_layer(client->painter, change, fault);
}

bool handle_layer(struct client *client, const struct wire_layer *m, struct fault *fault)
{
    if (!check_name(m->name, fault))
        return false;
    painter_set_layer(client->painter, m->name);
    return true;
}

bool handle_layer_create(struct client *client, const struct wire_layer_create *m,
                         struct fault *fault)
{
    struct layer_change change = {LAYER_CREATE, m->name,
                                  .box = box_at(m->x, m->y, m->width, m->height)};
    return record(client, &change, fault);
}

bool handle_layer_ensure(struct client *client, const struct wire_layer_ensure *m,
                         struct fault *fault)
{
    struct layer_change change = {.kind = LAYER_CREATE, .name = m->name};
    return record(client, &change, fault);
}

bool handle_layer_move(struct client *client, const struct wire_layer_move *m, struct fault *fault)
{
    struct layer_change change = {LAYER_MOVE, m->name, .box = box_at(m->x, m->y, 0, 0)};
    return record(client, &change, fault);
}

bool handle_layer_z(struct client *client, const struct wire_layer_z *m, struct fault *fault)
{
    struct layer_change change = {LAYER_Z, m->name, .value = m->z};
    return record(client, &change, fault);
}

bool handle_layer_opacity(struct client *client, const struct wire_layer_opacity *m,
                          struct fault *fault)
{
    struct layer_change change = {LAYER_OPACITY, m->name, .value = m->opacity};
    return record(client, &change, fault);
}

bool handle_layer_visible(struct client *client, const struct wire_layer_visible *m,
                          struct fault *fault)
{
    struct layer_change change = {LAYER_VISIBLE, m->name, .value = (int32_t)m->visible};
    return record(client, &change, fault);
}

bool handle_layer_keep(struct client *client, const struct wire_layer_keep *m, struct fault *fault)
{
    if (client->splash)
        return true; /* the splash's layers always end with the splash */
    struct layer_change change = {LAYER_KEEP, m->name, .value = (int32_t)m->keep};
    return record(client, &change, fault);
}

bool handle_layer_remove(struct client *client, const struct wire_layer_remove *m,
                         struct fault *fault)
{
    struct layer_change change = {.kind = LAYER_REMOVE, .name = m->name};
    return record(client, &change, fault);
}

bool handle_layer_slide(struct client *client, const struct wire_layer_slide *m,
                        struct fault *fault)
{
    struct layer_change change = {LAYER_SLIDE, m->name, .box = box_at(m->x, m->y, 0, 0),
                                  .easing = m->easing, .seconds = m->seconds};
    return record(client, &change, fault);
}

bool handle_layer_fade(struct client *client, const struct wire_layer_fade *m, struct fault *fault)
{
    struct layer_change change = {LAYER_FADE, m->name, .value = m->opacity, .easing = m->easing,
                                  .seconds = m->seconds};
    return record(client, &change, fault);
}

bool handle_layer_window(struct client *client, const struct wire_layer_window *m,
                         struct fault *fault)
{
    struct layer_change change = {LAYER_WINDOW, m->name, .box = box_at(0, 0, m->width, m->height)};
    return record(client, &change, fault);
}

bool handle_layer_scroll(struct client *client, const struct wire_layer_scroll *m,
                         struct fault *fault)
{
    struct layer_change change = {LAYER_SCROLL, m->name, .box = box_at(m->x, m->y, 0, 0),
                                  .easing = m->easing, .seconds = m->seconds};
    return record(client, &change, fault);
}

bool handle_layer_marquee(struct client *client, const struct wire_layer_marquee *m,
                          struct fault *fault)
{
    struct layer_change change = {LAYER_MARQUEE, m->name, .speed = {m->dx, m->dy}};
    return record(client, &change, fault);
}

bool handle_layer_drag(struct client *client, const struct wire_layer_drag *m, struct fault *fault)
{
    struct layer_change change = {LAYER_DRAG, m->name, .value = (int32_t)m->axes};
    return record(client, &change, fault);
}
