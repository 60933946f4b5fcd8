#include "fake.h"

static void a_mouse_starts_in_the_middle_and_stays_on_screen(void **state)
{
    (void)state;
    struct decoder *mouse = fake_plug(MOUSE);
    fake_send(mouse, "REL_X=5 REL_Y=-10 . REL_X=2147483647 REL_Y=-999 . REL_X=1 . REL_X=-1 .");
    assert_heard("move b0 405,230; move b0 799,0; move b0 798,0");
    set_one_output(&fake_seat, 480, 800, 90);
    fake_send(mouse, "REL_Y=3 .");
    assert_heard("move b0 479,3");
}

static void buttons_and_wheels(void **state)
{
    (void)state;
    struct decoder *mouse = fake_plug(MOUSE);
    fake_send(mouse, "BTN_LEFT=1 REL_X=1 . BTN_LEFT=0 BTN_RIGHT=1 . BTN_MIDDLE=1 .");
    assert_heard("move b0 401,240; down b1 401,240; up b1 401,240; down b3 401,240; "
                 "down b2 401,240");
    fake_send(mouse, "REL_WHEEL=1 REL_WHEEL_HI_RES=120 . REL_HWHEEL=2 .");
    assert_heard("wheel 0,-1; wheel 2,0");
    fake_unplug(mouse);
    assert_heard("cancel b2 401,240; cancel b3 401,240");
}

static void two_mice_share_a_button(void **state)
{
    (void)state;
    struct decoder *one = fake_plug(MOUSE), *other = fake_plug(MOUSE);
    fake_send(one, "BTN_LEFT=1 .");
    fake_send(other, "BTN_LEFT=1 .");
    fake_send(one, "BTN_LEFT=0 .");
    assert_heard("down b1 400,240");
    fake_send(other, "SYN_DROPPED BTN_LEFT=0 . SYN_DROPPED");
    assert_heard("cancel b1 400,240");
}

static void a_tablet_turns_with_the_panel(void **state)
{
    (void)state;
    set_one_output(&fake_seat, 480, 800, 90);
    struct decoder *tablet = fake_plug("ABS_X=0:32767 ABS_Y=0:32767 BTN_LEFT");
    fake_send(tablet, "ABS_X=32767 BTN_LEFT=1 . BTN_LEFT=0 .");
    assert_heard("move b0 0,0; down b1 0,0; up b1 0,0");
    fake_send(fake_plug(MOUSE), "REL_X=50 .");
    fake_send(tablet, "BTN_LEFT=1 .");
    assert_heard("move b0 50,0; move b0 0,0; down b1 0,0");
}

static void a_touchpad_moves_the_pointer_by_strokes(void **state)
{
    (void)state;
    struct decoder *pad = fake_plug("ABS_X=0:1600 ABS_Y=0:900 BTN_LEFT BTN_TOUCH BTN_TOOL_FINGER");
    fake_send(pad, "ABS_X=100 ABS_Y=100 BTN_TOUCH=1 BTN_TOOL_FINGER=1 .");
    assert_heard("");
    fake_send(pad, "ABS_X=121 . ABS_X=122 . BTN_TOUCH=0 BTN_TOOL_FINGER=0 .");
    fake_send(pad, "ABS_X=1500 BTN_TOUCH=1 BTN_TOOL_FINGER=1 . BTN_LEFT=1 .");
    assert_heard("move b0 410,240; move b0 411,240; down b1 411,240");
}

static void a_knob_on_any_relative_axis_is_a_wheel(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"REL_X", "REL_X=1 . REL_X=-2 .", "wheel 1,0; wheel -2,0"},
        {"REL_Y", "REL_Y=1 .", "wheel 0,1"},
        {"REL_MISC", "REL_MISC=-1 .", "wheel -1,0"},
        {"REL_DIAL BTN_LEFT", "REL_DIAL=3 . BTN_LEFT=1 . BTN_LEFT=0 .",
         "wheel 3,0; down b1 400,240; up b1 400,240"},
        {"REL_HWHEEL REL_HWHEEL_HI_RES", "REL_HWHEEL=1 REL_HWHEEL_HI_RES=120 .", "wheel 1,0"},
        {"REL_WHEEL REL_WHEEL_HI_RES", "REL_WHEEL=1 REL_WHEEL_HI_RES=120 .", "wheel 0,-1"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct decoder *knob = fake_plug(cases[i][0]);
        fake_send(knob, cases[i][1]);
        assert_heard(cases[i][2]);
        assert_true(rig_last_pointer.knob);
        fake_unplug(knob);
    }
    fake_send(fake_plug(MOUSE " REL_DIAL"), "REL_DIAL=1 .");
    assert_heard("wheel 1,0");
    assert_false(rig_last_pointer.knob);
}

static void an_absolute_knob_gives_steps_and_wraps(void **state)
{
    (void)state;
    /* With 24 steps, the kernel's driver gives the range 0 to 24, and wraps from 23 to 0. */
    struct libevdev *evdev = words_describe("ABS_X=0:24");
    assert_int_equal(libevdev_set_event_value(evdev, EV_ABS, ABS_X, 20), 0);
    struct decoder *knob = fake_plug_evdev(evdev);
    fake_send(knob, "X=21 . X=23 . X=0 . X=23 .");
    assert_heard("wheel 1,0; wheel 2,0; wheel 1,0; wheel -1,0");
    fake_send(knob, "X=24 . X=23 .");
    assert_heard("wheel 1,0; wheel -1,0");
    fake_send(fake_plug("ABS_Y=0:255"), "Y=255 . Y=0 . Y=1 .");
    assert_heard("wheel 0,-1; wheel 0,1; wheel 0,1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        fake_test(a_mouse_starts_in_the_middle_and_stays_on_screen),
        fake_test(buttons_and_wheels),
        fake_test(two_mice_share_a_button),
        fake_test(a_tablet_turns_with_the_panel),
        fake_test(a_touchpad_moves_the_pointer_by_strokes),
        fake_test(a_knob_on_any_relative_axis_is_a_wheel),
        fake_test(an_absolute_knob_gives_steps_and_wraps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
