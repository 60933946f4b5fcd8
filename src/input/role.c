#include "input/role.h"

#include <fnmatch.h>
#include <stddef.h>
#include <stdio.h>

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

static int count_codes(const struct libevdev *evdev, unsigned type)
{
    int count = 0;
    for (int code = 0; code <= libevdev_event_type_get_max(type); code++)
        count += libevdev_has_event_code(evdev, type, code);
    return count;
}

/* The kernel's rotary-encoder driver has one axis, whose code the board chooses. The codes after
 * ABS_WHEEL are left out: light and distance sensors and the like use those. */
int role_knob_axis(const struct libevdev *evdev)
{
    for (int code = ABS_X; code <= ABS_WHEEL; code++)
        if (has_axes(evdev, code, code))
            return count_codes(evdev, EV_ABS) == 1 ? code : -1;
    return -1;
}

static bool is_mouse(const struct libevdev *evdev)
{
    return libevdev_has_event_code(evdev, EV_REL, REL_X) &&
           libevdev_has_event_code(evdev, EV_REL, REL_Y);
}

static bool has_game_buttons(const struct libevdev *evdev)
{
    return has_key_that(evdev, is_game_button) && !has_key(evdev, BTN_TOUCH);
}

static bool is_joystick(const struct libevdev *evdev)
{
    return has_game_buttons(evdev) && !is_mouse(evdev) && !has_key(evdev, KEY_A);
}

struct role role_of(const struct libevdev *evdev)
{
    struct role role = {0};
    if (libevdev_has_property(evdev, INPUT_PROP_ACCELEROMETER) || is_joystick(evdev))
        return role;

    /* The kernel gives every remote control the axes of a mouse, which CEC never uses. */
    if (libevdev_get_id_bustype(evdev) == BUS_CEC)
        return (struct role){.keys = true, .remote = true};

    role.pointing = has_game_buttons(evdev) ? ROLE_NO_POINTING : absolute_pointing(evdev);
    if (!role.pointing && is_mouse(evdev))
        role.pointing = ROLE_MOUSE;
    role.keys = has_key_that(evdev, role_is_client_key);
    /* A keyboard's media keys often come as a device of their own, with a power key and a
     * horizontal wheel. So this is decided before knobs are looked for. */
    role.shared = libevdev_has_event_code(evdev, EV_SW, SW_LID) ||
                  (has_key_that(evdev, role_is_system_key) && !role.pointing &&
                   !has_key_that(evdev, is_typing_key));
    if (!role.pointing && (count_codes(evdev, EV_REL) > 0 || role_knob_axis(evdev) >= 0))
        role.pointing = ROLE_KNOB;
    /* The drivers of capacitive screens nearly all use the multi-touch axes, and a pen names its
     * tool. */
    role.resistive = role.pointing == ROLE_TOUCH_SINGLE && !has_key(evdev, BTN_TOOL_PEN);
    return role;
}

/* Only the name tells. These are the kernel's ti_am335x_tsc, tsc2004, tsc2005 and stmpe-ts. Its
 * ads7846, tsc2007 and resistive-adc-touch measure the same thing, but turn it around. */
bool role_reports_resistance(const struct libevdev *evdev)
{
    static const char *const names[] = {"ti-tsc", "TSC200[45X] touchscreen", "stmpe-ts"};
    const char *name = libevdev_get_name(evdev);
    for (size_t i = 0; name && i < sizeof names / sizeof *names; i++)
        if (fnmatch(names[i], name, 0) == 0)
            return true;
    return false;
}

const struct input_filter *role_filter(struct role role, const struct input_filter *filter)
{
    bool applies = filter->mode == INPUT_FILTER_AUTO
                       ? role.resistive
                       : filter->mode == INPUT_FILTER_ON && role_is_touch(role);
    return applies ? filter : NULL;
}

const char *role_name(struct role role)
{
#define WITH_AND_WITHOUT_KEYS(name) \
    {                               \
        name, name " with keys"     \
    }
    static const char *const names[][2] = {
        [ROLE_NO_POINTING] = {NULL, "keyboard"},
        [ROLE_TOUCH_SINGLE] = WITH_AND_WITHOUT_KEYS("single-touch screen"),
        [ROLE_TOUCH_A] = WITH_AND_WITHOUT_KEYS("multi-touch screen, protocol A"),
        [ROLE_TOUCH_B] = WITH_AND_WITHOUT_KEYS("multi-touch screen"),
        [ROLE_MOUSE] = WITH_AND_WITHOUT_KEYS("mouse"),
        [ROLE_TABLET] = WITH_AND_WITHOUT_KEYS("absolute pointer"),
        [ROLE_TOUCHPAD] = WITH_AND_WITHOUT_KEYS("touchpad"),
        [ROLE_KNOB] = WITH_AND_WITHOUT_KEYS("knob"),
    };
    return role.remote ? "remote control" : names[role.pointing][role.keys];
}

/* The code of a position axis that has no range, or -1. */
static int find_empty_axis(const struct libevdev *evdev)
{
    static const int codes[] = {ABS_MT_POSITION_X, ABS_MT_POSITION_Y, ABS_X, ABS_Y};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        if (libevdev_has_event_code(evdev, EV_ABS, codes[i]) &&
            !has_axes(evdev, codes[i], codes[i]))
            return codes[i];
    return -1;
}

static const char *explain(const struct libevdev *evdev, struct role role)
{
    if (libevdev_has_property(evdev, INPUT_PROP_ACCELEROMETER))
        return "it is an accelerometer";
    if (is_joystick(evdev))
        return "it is a joystick or a game pad";
    if (role.pointing)
        return "";
    if (has_axes(evdev, ABS_MT_POSITION_X, ABS_MT_POSITION_Y) && !has_axes(evdev, ABS_X, ABS_Y))
        return "it seems to be a touchpad without ABS_X and ABS_Y; a touch screen should have "
               "INPUT_PROP_DIRECT";
    if (has_axes(evdev, ABS_X, ABS_Y) && !has_game_buttons(evdev))
        return "it has ABS_X and ABS_Y, but no BTN_TOUCH, BTN_LEFT or ABS_PRESSURE to press with";
    if (role.keys)
        return "";
    if (has_key_that(evdev, role_is_system_key))
        return "its power and sleep keys are left to the system";
    if (count_codes(evdev, EV_SW) > 0)
        return "its switches are left to the system";
    return "it has no keys, no knob and no pair of axes to point with";
}

void role_remark(const struct libevdev *evdev, char remark[ROLE_REMARK_SIZE])
{
    struct role role = role_of(evdev);
    int empty = find_empty_axis(evdev);
    bool multi_touch = role.pointing == ROLE_TOUCH_A || role.pointing == ROLE_TOUCH_B;
    if (empty >= 0 && !multi_touch)
        (void)snprintf(remark, ROLE_REMARK_SIZE,
                       "its axis %s has no range: the minimum and the maximum are both %d",
                       libevdev_event_code_get_name(EV_ABS, empty),
                       libevdev_get_abs_minimum(evdev, empty));
    else
        (void)snprintf(remark, ROLE_REMARK_SIZE, "%s", explain(evdev, role));
}
