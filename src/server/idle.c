#include "server/idle.h"

#include "base/clock.h"
#include "base/log.h"
#include "server/server.h"

#define CURSOR_STAYS (5 * SECOND)

static void start_waiting(struct server *server)
{
    if (server->settings->blank_after > 0)
        loop_arm(&server->loop, &server->idle.blank,
                 clock_now() + server->settings->blank_after * SECOND);
}

static void on_blank(void *data)
{
    struct server *server = data;
    struct fault fault;
    if (press_any(server->router.presses))
        start_waiting(server);
    else if (!idle_sleep(server, &fault))
        log_warning("cannot blank the screen: %s", fault.text);
}

static void on_hide_cursor(void *data)
{
    struct server *server = data;
    loop_disarm(&server->loop, &server->idle.hide_cursor);
    scene_set_cursor(server->scene, false, 0, 0);
}

void idle_init(struct server *server)
{
    server->idle = (struct idle){
        .blank = {.fire = on_blank, .data = server},
        .hide_cursor = {.fire = on_hide_cursor, .data = server},
    };
    start_waiting(server);
}

static bool set_power(struct server *server, enum cec_power power, struct fault *fault)
{
    bool on = power == CEC_POWER_ON;
    if (!display_set_power(server->display, on, fault))
        return false;
    cec_set_power(server->cec, power);
    server->idle.off = power == CEC_POWER_OFF;
    server->idle.asleep = power == CEC_POWER_SLEEP;
    if (on)
        start_waiting(server);
    else
        loop_disarm(&server->loop, &server->idle.blank);
    return true;
}

bool idle_set_power(struct server *server, bool on, struct fault *fault)
{
    return set_power(server, on ? CEC_POWER_ON : CEC_POWER_OFF, fault);
}

bool idle_sleep(struct server *server, struct fault *fault)
{
    return set_power(server, CEC_POWER_SLEEP, fault);
}

void idle_note_input(struct server *server, bool is_new)
{
    if (!server->idle.asleep) {
        if (!server->idle.off)
            start_waiting(server);
        return;
    }
    if (!is_new)
        return;
    struct fault fault;
    if (!idle_set_power(server, true, &fault))
        log_warning("cannot wake the screen: %s", fault.text);
    server->idle.wake_time = clock_now();
}

bool idle_is_waking(const struct server *server, const struct input_pointer *event)
{
    return server->idle.wake_time != 0 && event->time <= server->idle.wake_time;
}

void idle_place_cursor(struct server *server, const struct input_pointer *event)
{
    if (event->source == INPUT_MOUSE && !event->knob) {
        scene_set_cursor(server->scene, true, event->x, event->y);
        loop_arm(&server->loop, &server->idle.hide_cursor, clock_now() + CURSOR_STAYS);
    } else if (server->idle.hide_cursor.armed) {
        on_hide_cursor(server);
    }
}
