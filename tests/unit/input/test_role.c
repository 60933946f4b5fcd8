#include <string.h>

#include "fake.h"

#define XY "ABS_X=0:99 ABS_Y=0:99 "

static void devices_are_told_apart(void **state)
{
    (void)state;
    static const struct {
        const char *abilities;
        struct role role;
    } cases[] = {
        {SINGLE_TOUCH, {.pointing = ROLE_TOUCH_SINGLE}},
        {XY "BTN_TOUCH BTN_TOOL_PEN BTN_TOOL_FINGER", {.pointing = ROLE_TOUCH_SINGLE}},
        {MULTI_TOUCH_A, {.pointing = ROLE_TOUCH_A}},
        {MULTI_TOUCH_B " BTN_TOOL_FINGER INPUT_PROP_DIRECT", {.pointing = ROLE_TOUCH_B}},
        {MULTI_TOUCH_B " KEY_POWER KEY_BACK", {.pointing = ROLE_TOUCH_B, .keys = true}},
        {XY MULTI_TOUCH_B " BTN_TOOL_FINGER", {.pointing = ROLE_TOUCHPAD}},
        {XY MULTI_TOUCH_B " INPUT_PROP_POINTER", {.pointing = ROLE_TOUCHPAD}},
        {XY "BTN_LEFT BTN_TOUCH REL_WHEEL", {.pointing = ROLE_TABLET}},
        {MOUSE, {.pointing = ROLE_MOUSE}},
        {MOUSE " BTN_TRIGGER", {.pointing = ROLE_MOUSE}},
        {MOUSE " " KEYBOARD, {.pointing = ROLE_MOUSE, .keys = true}},
        {"REL_X", {.pointing = ROLE_KNOB}},
        {"ABS_X=0:24", {.pointing = ROLE_KNOB}},
        {"REL_DIAL BTN_0", {.pointing = ROLE_KNOB, .keys = true}},
        {"REL_HWHEEL KEY_POWER KEY_MUTE", {.pointing = ROLE_KNOB, .keys = true, .shared = true}},
        {"ABS_MISC=0:255", {0}},
        {"ABS_X=0:99 ABS_Y=0:0 BTN_TOUCH", {0}},
        {KEYBOARD, {.keys = true}},
        {"BTN_0 BTN_1", {.keys = true}},
        {"KEY_POWER KEY_VOLUMEUP", {.keys = true, .shared = true}},
        {KEYBOARD " SW_LID", {.keys = true, .shared = true}},
        {"KEY_POWER KEY_WAKEUP", {.shared = true}},
        {"SW_LID", {.shared = true}},
        {XY "ABS_Z=0:99", {0}},
        {XY "BTN_TOUCH INPUT_PROP_ACCELEROMETER", {0}},
        {XY "BTN_SOUTH BTN_LEFT KEY_RECORD", {0}},
        {"ABS_X=0:0 ABS_Y=0:0 BTN_TOUCH", {0}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct libevdev *evdev = words_describe(cases[i].abilities);
        struct role role = role_of(evdev), expected = cases[i].role;
        libevdev_free(evdev);
        if (role.pointing != expected.pointing || role.keys != expected.keys ||
            role.shared != expected.shared)
            fail_msg("%s: %d %d %d", cases[i].abilities, role.pointing, role.keys, role.shared);
    }
}

static void what_is_passed_over_has_a_reason(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"ABS_X=0:99 ABS_Y=7:7 BTN_TOUCH",
         "ABS_Y has no range: the minimum and the maximum are both 7"},
        {"x=0:0 y=0:99 slot=0:9 BTN_TOUCH", "ABS_MT_POSITION_X has no range"},
        {"x=0:0 y=0:0 BTN_TOUCH KEY_BACK", "ABS_MT_POSITION_X has no range"},
        {"x=0:0 y=0:0 " SINGLE_TOUCH, "ABS_MT_POSITION_X has no range"},
        {"ABS_X=0:0", "ABS_X has no range"},
        {XY "ABS_Z=0:99", "no BTN_TOUCH, BTN_LEFT or ABS_PRESSURE"},
        {XY "INPUT_PROP_ACCELEROMETER", "accelerometer"},
        {XY "BTN_SOUTH", "joystick"},
        {MULTI_TOUCH_B " BTN_TOOL_FINGER", "touchpad without ABS_X and ABS_Y"},
        {"KEY_POWER", "power and sleep keys"},
        {"SW_HEADPHONE_INSERT", "switches"},
        {"SND_BELL", "no keys"},
        {KEYBOARD, ""},
        {MOUSE, ""},
        {"ABS_X=0:0 ABS_Y=0:0 " MULTI_TOUCH_B, ""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct libevdev *evdev = words_describe(cases[i][0]);
        char remark[ROLE_REMARK_SIZE];
        role_remark(evdev, remark);
        libevdev_free(evdev);
        if (*cases[i][1] ? !strstr(remark, cases[i][1]) : *remark)
            fail_msg("%s: \"%s\"", cases[i][0], remark);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(devices_are_told_apart),
        cmocka_unit_test(what_is_passed_over_has_a_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
