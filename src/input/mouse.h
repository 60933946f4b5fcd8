/* A device that drives the pointer: a mouse, an absolute pointer, a touchpad or a knob. */
#pragma once

#include "input/role.h"
#include "input/seat.h"

struct mouse {
    struct seat *seat;
    const struct placement *placement;
    enum role_pointing kind;
    struct axis x_axis, y_axis;
    int x, y;                  /* on the absolute axes */
    uint32_t emitted, pressed; /* button bits: as the listener has them, and as the device does */

    /* Gathered during a report. */
    bool has_position;
    double dx, dy; /* a touchpad's fractions of a pixel carry over */
    int64_t wheel_x, wheel_y;

    bool finger, had_finger; /* one finger is on the touchpad now, and at the last report */
    int from_x, from_y;

    /* For a knob that reports its position, and not its steps. */
    int knob_code; /* or -1 */
    struct axis knob_axis;
    int knob_position;
};

void mouse_init(struct mouse *mouse, struct seat *seat, const struct placement *placement,
                const struct libevdev *evdev, enum role_pointing kind);

/* Cancels the buttons that are down. */
void mouse_finish(struct mouse *mouse);

void mouse_event(struct mouse *mouse, const struct input_event *event);
void mouse_report(struct mouse *mouse, bool after_loss, uint64_t time);
