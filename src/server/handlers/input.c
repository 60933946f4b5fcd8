/* Requests about input. Injected input takes the same route as a device's. */
#include "handlers.h"

#include "base/clock.h"
#include "server/client.h"

bool handle_subscribe(struct client *client, const struct wire_subscribe *m, struct fault *fault)
{
    return route_subscribe(client, m->layer, m->interest, fault);
}

bool handle_focus(struct client *client, const struct wire_focus *m, struct fault *fault)
{
    (void)m;
    return route_take_focus(client, fault);
}

static double fraction(int32_t pixel, int32_t size)
{
    return size > 1 ? (double)pixel / (size - 1) : 0;
}

/* The raw position is what a perfect touch screen on the unrotated panel would report. */
static bool route_at(struct server *server, struct input_pointer event, struct fault *fault)
{
    const struct display_info *info = display_info(server->display);
    if (!box_holds(box_at(0, 0, info->width, info->height), event.x, event.y))
        return fault_set(fault, FAULT_INVALID, "%d, %d is off the screen of %dx%d", event.x,
                         event.y, info->width, info->height);
    event.raw_x = fraction(event.x, info->width);
    event.raw_y = fraction(event.y, info->height);
    for (int turned = 0; turned < info->rotate; turned += 90) {
        double x = event.raw_x;
        event.raw_x = 1 - event.raw_y;
        event.raw_y = x;
    }
    event.time = clock_now();
    route_pointer(server, &event);
    return true;
}

bool handle_inject_touch(struct client *client, const struct wire_inject_touch *m,
                         struct fault *fault)
{
    struct server *server = client->server;
    if (!server_check_output(m->output, fault))
        return false;
    uint32_t id = ROUTE_INJECTED_ID + (uint32_t)m->finger;
    const struct press *press = press_find(server->router.presses, id);
    if (m->action == WIRE_ACTION_WHEEL)
        return fault_set(fault, FAULT_INVALID, "a finger has no wheel");
    if ((m->action == WIRE_ACTION_DOWN) == (press != NULL))
        return fault_set(fault, FAULT_INVALID, "finger %d is %s", m->finger,
                         press ? "down already" : "not down");
    struct input_pointer event = {
        .action = m->action,
        .source = INPUT_TOUCH,
        .id = id,
        .button = m->action != WIRE_ACTION_MOVE,
        .x = m->action == WIRE_ACTION_CANCEL ? press->x : m->x,
        .y = m->action == WIRE_ACTION_CANCEL ? press->y : m->y,
    };
    return route_at(server, event, fault);
}

bool handle_inject_wheel(struct client *client, const struct wire_inject_wheel *m,
                         struct fault *fault)
{
    struct input_pointer event = {
        .action = INPUT_WHEEL,
        .source = INPUT_TABLET,
        .x = m->x,
        .y = m->y,
        .wheel_x = m->wheel_x,
        .wheel_y = m->wheel_y,
    };
    return server_check_output(m->output, fault) && route_at(client->server, event, fault);
}

bool handle_inject_key(struct client *client, const struct wire_inject_key *m, struct fault *fault)
{
    return input_inject_key(client->server->input, m->name, m->down, fault);
}

bool handle_inject_text(struct client *client, const struct wire_inject_text *m,
                        struct fault *fault)
{
    return input_inject_text(client->server->input, m->text, fault);
}
