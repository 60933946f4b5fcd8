/* What a device is, judged by the events that it says it can send. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>

enum role_pointing {
    ROLE_NO_POINTING,
    ROLE_TOUCH_SINGLE,
    ROLE_TOUCH_A, /* multi-touch: every report lists all contacts */
    ROLE_TOUCH_B, /* multi-touch: reports tell what changed in numbered slots */
    ROLE_MOUSE,
    ROLE_TABLET,
    ROLE_TOUCHPAD,
};

struct role {
    enum role_pointing pointing;
    bool keys;
    bool shared; /* not grabbed, because logind needs its lid switch or power key */
};

struct role role_of(const struct libevdev *evdev);

static inline bool role_is_touch(struct role role)
{
    return role.pointing >= ROLE_TOUCH_SINGLE && role.pointing <= ROLE_TOUCH_B;
}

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
