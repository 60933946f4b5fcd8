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
    bool shared; /* the system needs it more than the console needs to be kept from it */
};

struct role role_of(const struct libevdev *evdev);

static inline bool role_is_touch(struct role role)
{
    return role.pointing >= ROLE_TOUCH_SINGLE && role.pointing <= ROLE_TOUCH_B;
}

/* "touch screen", "mouse" and so on, or NULL for a device that is of no use to us. */
const char *role_name(struct role role);

/* Power, sleep and their kin, which are the system's. */
bool role_is_system_key(unsigned code);

/* A key for clients: neither a button nor the system's. */
bool role_is_client_key(unsigned code);

/* One absolute axis. Some drivers turn theirs round by giving the greater end first. */
struct axis {
    double first, last;
};

struct axis role_axis(const struct libevdev *evdev, unsigned code);

/* 0 at the first end and 1 at the last, and beyond them for values out of range. */
static inline double axis_fraction(struct axis axis, int value)
{
    return (value - axis.first) / (axis.last - axis.first);
}
