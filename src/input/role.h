/* What a device is, judged by the events that it says it can send. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>

#include "input/input.h"

enum role_pointing {
    ROLE_NO_POINTING,
    ROLE_TOUCH_SINGLE,
    ROLE_TOUCH_A, /* multi-touch: every report lists all contacts */
    ROLE_TOUCH_B, /* multi-touch: reports tell what changed in numbered slots */
    ROLE_MOUSE,
    ROLE_TABLET,
    ROLE_TOUCHPAD,
    ROLE_KNOB, /* a rotary encoder or a dial, which acts as the pointer's wheel */
};

struct role {
    enum role_pointing pointing;
    bool keys;
    bool shared;    /* not grabbed, because logind needs its lid switch or power key */
    bool resistive; /* a guess, since the kernel does not say how a screen works */
    bool remote;    /* a TV's remote control, by HDMI-CEC; its power key is meant for the TV */
};

struct role role_of(const struct libevdev *evdev);

static inline bool role_is_touch(struct role role)
{
    return role.pointing >= ROLE_TOUCH_SINGLE && role.pointing <= ROLE_TOUCH_B;
}

/* Whether it reports places on the screen, and so takes a calibration. */
static inline bool role_is_absolute(struct role role)
{
    return role_is_touch(role) || role.pointing == ROLE_TABLET;
}

/* `filter` if it applies to such a device, or else NULL. */
const struct input_filter *role_filter(struct role role, const struct input_filter *filter);

enum {
    ROLE_REMARK_SIZE = 128
};

/* Says why the device, or a part of it, is of no use to us. Otherwise the remark is empty. */
void role_remark(const struct libevdev *evdev, char remark[ROLE_REMARK_SIZE]);

/* Whether its ABS_PRESSURE is the contact's resistance, which falls as the press gets firmer. */
bool role_reports_resistance(const struct libevdev *evdev);

/* The code of the device's only absolute axis, if that can be a knob's, or else -1. */
int role_knob_axis(const struct libevdev *evdev);

/* "touch screen", "mouse" and so on, or NULL for a device that is of no use to us. */
const char *role_name(struct role role);

/* Power, sleep and similar keys, which are left to the system. */
bool role_is_system_key(unsigned code);

/* Whether the key is sent to clients. Pointer buttons, game buttons and system keys are not. */
bool role_is_client_key(unsigned code);

/* The range of one absolute axis. Some drivers invert an axis by giving the greater end first. */
struct axis {
    double first, last;
};

struct axis role_axis(const struct libevdev *evdev, unsigned code);

/* 0 at the first end and 1 at the last, and beyond them for values out of range. */
static inline double axis_fraction(struct axis axis, int value)
{
    return (value - axis.first) / (axis.last - axis.first);
}
