#include "server/inject.h"

#include "base/clock.h"
#include "server/server.h"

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

static bool inject_touch(struct server *server, const struct wire_inject_touch *touch,
                         struct fault *fault)
{
    uint32_t id = ROUTE_INJECTED_ID + (uint32_t)touch->finger;
    const struct press *press = route_find_press(&server->router, id);
    if (touch->action == WIRE_ACTION_WHEEL)
        return fault_set(fault, FAULT_INVALID, "a finger has no wheel");
    if ((touch->action == WIRE_ACTION_DOWN) == (press != NULL))
        return fault_set(fault, FAULT_INVALID, "finger %d is %s", touch->finger,
                         press ? "down already" : "not down");
    struct input_pointer event = {
        .action = touch->action,
        .source = INPUT_TOUCH,
        .id = id,
        .button = touch->action != WIRE_ACTION_MOVE,
        .x = touch->action == WIRE_ACTION_CANCEL ? press->x : touch->x,
        .y = touch->action == WIRE_ACTION_CANCEL ? press->y : touch->y,
    };
    return route_at(server, event, fault);
}

bool inject_input(struct server *server, const struct wire_request *request, struct fault *fault)
{
    const struct wire_inject_wheel *wheel = &request->inject_wheel;
    switch (request->opcode) {
    case WIRE_INJECT_TOUCH:
        return inject_touch(server, &request->inject_touch, fault);
    case WIRE_INJECT_WHEEL:
        return route_at(server,
                        (struct input_pointer){.action = INPUT_WHEEL,
                                               .source = INPUT_TABLET,
                                               .x = wheel->x,
                                               .y = wheel->y,
                                               .wheel_x = wheel->wheel_x,
                                               .wheel_y = wheel->wheel_y},
                        fault);
    case WIRE_INJECT_KEY:
        return input_inject_key(server->input, request->inject_key.name, request->inject_key.down,
                                fault);
    default:
        return input_inject_text(server->input, request->inject_text.text, fault);
    }
}
