#include "input/role.h"

#include <stddef.h>

bool role_is_system_key(unsigned code)
{
    return code == KEY_POWER || code == KEY_POWER2 || code == KEY_SLEEP || code == KEY_SUSPEND ||
           code == KEY_WAKEUP || code == KEY_RESTART;
}

bool role_is_client_key(unsigned code)
{
    /* BTN_0 to BTN_9 count as keys, since panels wire their push buttons to them. */
    bool button = (code >= BTN_MOUSE && code < KEY_OK) ||
                  (code >= BTN_DPAD_UP && code <= BTN_DPAD_RIGHT) || code >= BTN_TRIGGER_HAPPY;
    return code != KEY_RESERVED && !button && !role_is_system_key(code);
}

struct axis role_axis(const struct libevdev *evdev, unsigned code)
{
    return (struct axis){libevdev_get_abs_minimum(evdev, code),
                         libevdev_get_abs_maximum(evdev, code)};
}

static bool has_key(const struct libevdev *evdev, unsigned code)
{
    return libevdev_has_event_code(evdev, EV_KEY, code);
}

static bool has_key_that(const struct libevdev *evdev, bool (*fits)(unsigned code))
{
    for (unsigned code = 0; code <= KEY_MAX; code++)
        if (fits(code) && has_key(evdev, code))
            return true;
    return false;
}

static bool is_game_button(unsigned code)
{
    return code >= BTN_JOYSTICK && code < BTN_DIGI;
}

/* The keys that would type something into a shell on the console. */
static bool is_typing_key(unsigned code)
{
    return code >= KEY_ESC && code <= KEY_DELETE;
}

static bool has_axes(const struct libevdev *evdev, unsigned x_code, unsigned y_code)
{
    struct axis x = role_axis(evdev, x_code), y = role_axis(evdev, y_code);
    return x.first != x.last && y.first != y.last;
}

static enum role_pointing absolute_pointing(const struct libevdev *evdev)
{
    /* A device with very many axes overflows into the multi-touch codes without being multi-touch.
     * Such a device also has the code just below ABS_MT_SLOT. */
    bool multi = has_axes(evdev, ABS_MT_POSITION_X, ABS_MT_POSITION_Y) &&
                 !libevdev_has_event_code(evdev, EV_ABS, ABS_MT_SLOT - 1);
    bool single = has_axes(evdev, ABS_X, ABS_Y);
    bool direct = libevdev_has_property(evdev, INPUT_PROP_DIRECT);
    bool pad = has_key(evdev, BTN_TOOL_FINGER) && !has_key(evdev, BTN_TOOL_PEN);

    if (!direct && (pad || (multi && libevdev_has_property(evdev, INPUT_PROP_POINTER))))
        return single ? ROLE_TOUCHPAD : ROLE_NO_POINTING;
    if (multi)
        return libevdev_has_event_code(evdev, EV_ABS, ABS_MT_SLOT) ? ROLE_TOUCH_B : ROLE_TOUCH_A;
    if (!single)
        return ROLE_NO_POINTING;
    if (has_key(evdev, BTN_LEFT))
        return direct ? ROLE_TOUCH_SINGLE : ROLE_TABLET;
    if (has_key(evdev, BTN_TOUCH) || libevdev_has_event_code(evdev, EV_ABS, ABS_PRESSURE))
        return ROLE_TOUCH_SINGLE;
    return ROLE_NO_POINTING;
}

struct role role_of(const struct libevdev *evdev)
{
    struct role role = {0};
    bool relative = libevdev_has_event_code(evdev, EV_REL, REL_X) &&
                    libevdev_has_event_code(evdev, EV_REL, REL_Y);
    bool game = has_key_that(evdev, is_game_button) && !has_key(evdev, BTN_TOUCH);
    if (libevdev_has_property(evdev, INPUT_PROP_ACCELEROMETER) ||
        (game && !relative && !has_key(evdev, KEY_A)))
        return role;

    role.pointing = game ? ROLE_NO_POINTING : absolute_pointing(evdev);
    /* A wheel alone is a rotary knob. */
    if (!role.pointing && (relative || libevdev_has_event_code(evdev, EV_REL, REL_WHEEL)))
        role.pointing = ROLE_MOUSE;
    role.keys = has_key_that(evdev, role_is_client_key);
    role.shared = libevdev_has_event_code(evdev, EV_SW, SW_LID) ||
                  (has_key_that(evdev, role_is_system_key) && !role.pointing &&
                   !has_key_that(evdev, is_typing_key));
    return role;
}

const char *role_name(struct role role)
{
    static const char *const names[] = {
        [ROLE_NO_POINTING] = "keyboard",
        [ROLE_TOUCH_SINGLE] = "single-touch screen",
        [ROLE_TOUCH_A] = "multi-touch screen, protocol A",
        [ROLE_TOUCH_B] = "multi-touch screen",
        [ROLE_MOUSE] = "mouse",
        [ROLE_TABLET] = "absolute pointer",
        [ROLE_TOUCHPAD] = "touchpad",
    };
    return role.pointing || role.keys ? names[role.pointing] : NULL;
}
