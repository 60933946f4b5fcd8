#include <stdio.h>
#include <string.h>

#include "fake.h"

static void assert_tap(struct decoder *screen, int raw_x, int raw_y, int x, int y)
{
    char events[96], expected[96];
    (void)snprintf(events, sizeof events, "ABS_X=%d ABS_Y=%d BTN_TOUCH=1 . BTN_TOUCH=0 .", raw_x,
                   raw_y);
    (void)snprintf(expected, sizeof expected, "down 1 %d,%d; up 1 %d,%d", x, y, x, y);
    fake_send(screen, events);
    assert_heard(expected);
}

static void corners_are_exact_at_four_rotations(void **state)
{
    (void)state;
    /* The panel's corners, clockwise from top left. Each quarter turn of the picture brings the
     * picture's corner before to the same place. */
    static const struct point raw[] = {{0, 0}, {2047, 0}, {2047, 2047}, {0, 2047}};
    struct decoder *screen = fake_plug(SINGLE_TOUCH);
    for (int turns = 0; turns < 4; turns++) {
        int width = turns % 2 ? 480 : 800, height = turns % 2 ? 800 : 480;
        struct point seen[] = {{0, 0}, {width - 1, 0}, {width - 1, height - 1}, {0, height - 1}};
        set_one_output(&fake_seat, width, height, 90 * turns);
        for (int i = 0; i < 4; i++) {
            struct point expected = seen[(i + 4 - turns) % 4];
            assert_tap(screen, raw[i].x, raw[i].y, expected.x, expected.y);
        }
    }
}

static void values_out_of_range_are_clamped(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(SINGLE_TOUCH);
    assert_tap(screen, -5, 5000, 0, 479);
    assert_tap(screen, INT32_MAX, INT32_MIN, 799, 0);
}

static void inverted_axes_have_exact_corners(void **state)
{
    (void)state;
    struct decoder *backwards = fake_plug("ABS_X=2047:0 ABS_Y=3900:200 BTN_TOUCH");
    assert_tap(backwards, 2047, 200, 0, 479);
    assert_tap(backwards, 0, 3900, 799, 0);

    memcpy(fake_seat.config.calibration, (double[]){-1, 0, 1, 0, -1, 1}, 6 * sizeof(double));
    struct decoder *screen = fake_plug(SINGLE_TOUCH);
    assert_tap(screen, 0, 0, 799, 479);
    assert_tap(screen, 2047, 2047, 0, 0);
}

static void calibration_comes_before_rotation(void **state)
{
    (void)state;
    memcpy(fake_seat.config.calibration, (double[]){2, 0, -0.5, 0, 1, 0}, 6 * sizeof(double));
    set_one_output(&fake_seat, 480, 800, 90);
    struct decoder *screen = fake_plug("ABS_X=0:1000 ABS_Y=0:1000 BTN_TOUCH");
    assert_tap(screen, 250, 0, 0, 799);
    assert_tap(screen, 750, 1000, 479, 0);
}

static void slots_are_independent(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B);
    fake_send(screen, "slot=0 id=45 x=10 y=20 slot=1 id=46 x=300 y=400 BTN_TOUCH=1");
    assert_heard("");
    fake_send(screen, ". slot=0 y=25 .");
    assert_heard("down 1 10,20; down 2 300,400; move 1 10,25");
    fake_send(screen, "id=-1 . slot=2 id=47 x=5 y=6 .");
    assert_heard("up 1 10,25; down 1 5,6");
    fake_send(screen, "id=-1 slot=1 id=-1 BTN_TOUCH=0 .");
    assert_heard("up 2 300,400; up 1 5,6");
}

static void a_second_tap_needs_no_position(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B);
    fake_send(screen, "id=45 x=10 y=20 BTN_TOUCH=1 . id=-1 BTN_TOUCH=0 . id=46 BTN_TOUCH=1 .");
    assert_heard("down 1 10,20; up 1 10,20; down 1 10,20");
    fake_send(screen, "id=47 x=90 .");
    assert_heard("up 1 10,20; down 1 90,20");
}

static void btn_touch_alone_releases(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B);
    fake_send(screen, "id=45 x=10 y=20 slot=1 id=46 x=30 y=40 BTN_TOUCH=1 . BTN_TOUCH=0 .");
    assert_heard("down 1 10,20; down 2 30,40; up 1 10,20; up 2 30,40");
    fake_send(screen, "slot=0 x=11 BTN_TOUCH=1 . BTN_TOUCH=0 . id=-1 slot=1 id=-1 .");
    assert_heard("down 1 11,20; up 1 11,20");
}

static void hovering_and_palms_are_not_taps(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B " ABS_MT_DISTANCE=0:9");
    fake_send(screen, "id=1 x=10 y=20 . x=12 .");
    assert_heard("");
    fake_send(screen, "BTN_TOUCH=1 . ABS_MT_TOOL_TYPE=2 . x=50 . id=-1 BTN_TOUCH=0 .");
    assert_heard("down 1 12,20; cancel 1 12,20");
}

#define HOVERING MULTI_TOUCH_B " ABS_MT_DISTANCE=0:1"

/* Some eGalax controllers keep their tracking id and BTN_TOUCH for good. */
static void distance_alone_lifts_and_presses(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(HOVERING);
    fake_send(screen, "id=0 x=10 y=20 BTN_TOUCH=1 . x=11 ABS_MT_DISTANCE=1 . x=30 .");
    assert_heard("down 1 10,20; up 1 10,20");
    fake_send(screen, "ABS_MT_DISTANCE=0 . ABS_MT_DISTANCE=1 .");
    assert_heard("down 1 30,20; up 1 30,20");

    /* So a daemon that restarts finds them set, and sees neither change. */
    struct libevdev *evdev = words_describe(HOVERING);
    assert_int_equal(libevdev_set_event_value(evdev, EV_KEY, BTN_TOUCH, 1) |
                         libevdev_set_slot_value(evdev, 0, ABS_MT_TRACKING_ID, 0) |
                         libevdev_set_slot_value(evdev, 0, ABS_MT_DISTANCE, 1),
                     0);
    screen = fake_plug_evdev(evdev);
    fake_send(screen, "x=5 y=5 . x=6 ABS_MT_DISTANCE=0 . ABS_MT_DISTANCE=1 .");
    assert_heard("down 1 6,5; up 1 6,5");
}

static void a_hovering_second_finger_is_no_touch(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(HOVERING);
    fake_send(screen, "id=1 x=10 y=20 BTN_TOUCH=1 . slot=1 id=2 x=90 y=90 ABS_MT_DISTANCE=1 . "
                      "x=91 . id=-1 . id=3 . id=-1 slot=0 id=-1 BTN_TOUCH=0 .");
    assert_heard("down 1 10,20; up 1 10,20");

    screen = fake_plug(MULTI_TOUCH_A " ABS_MT_DISTANCE=0:1");
    fake_send(screen, "x=10 y=20 / x=90 y=90 ABS_MT_DISTANCE=1 / BTN_TOUCH=1 . "
                      "x=10 y=20 ABS_MT_DISTANCE=1 / .");
    assert_heard("down 1 10,20; up 1 10,20");
}

static void no_pressure_is_hovering_once_the_screen_has_used_the_axis(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B " ABS_MT_PRESSURE=0:255");
    fake_send(screen, "id=1 x=10 y=20 ABS_MT_PRESSURE=0 BTN_TOUCH=1 .");
    assert_heard("down 1 10,20");
    fake_send(screen, "ABS_MT_PRESSURE=9 . ABS_MT_PRESSURE=0 . x=50 . id=-1 . id=2 .");
    assert_heard("up 1 10,20");
    fake_send(screen, "ABS_MT_PRESSURE=9 .");
    assert_heard("down 1 50,20");
}

#define PALM " ABS_MT_TOOL_TYPE=2 "
#define FINGER " ABS_MT_TOOL_TYPE=0 "

static void a_palm_stays_a_palm_until_it_lifts(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B " ABS_MT_TOOL_TYPE=0:2");
    fake_send(screen, "id=1 x=10 y=20 BTN_TOUCH=1 ." PALM "." FINGER ". x=11 . id=-1 .");
    assert_heard("down 1 10,20; cancel 1 10,20");
    fake_send(screen, "id=2" PALM "." FINGER ". id=-1 . id=3" PALM ". id=-1 . id=4 . id=-1 .");
    assert_heard("");
    fake_send(screen, "id=5" FINGER ". id=-1 . id=6 ." PALM "id=-1 .");
    assert_heard("down 1 11,20; up 1 11,20; down 1 11,20; cancel 1 11,20");

    screen = fake_plug(MULTI_TOUCH_A " ABS_MT_TOOL_TYPE=0:2");
    fake_send(screen, "x=1 y=2 / BTN_TOUCH=1 . x=1 y=2" PALM "/ . x=1 y=2" FINGER "/ . / .");
    assert_heard("down 1 1,2; cancel 1 1,2");
    fake_send(screen, "x=1 y=2" PALM "/ . / . x=1 y=2" FINGER "/ . / .");
    assert_heard("down 1 1,2; up 1 1,2");
}

static void resistive_screens_end_where_they_were(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug("ABS_X=0:799 ABS_Y=0:479 ABS_PRESSURE=0:255");
    fake_send(screen, "ABS_X=50 ABS_Y=60 . ABS_PRESSURE=90 . ABS_PRESSURE=70 . ABS_X=51 .");
    fake_send(screen, "ABS_X=0 ABS_Y=0 ABS_PRESSURE=0 .");
    assert_heard("down 1 50,60; move 1 51,60; up 1 51,60");
}

static void protocol_a_contacts_are_followed(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_A);
    fake_send(screen, "x=10 y=20 / x=700 y=400 / BTN_TOUCH=1 . x=702 y=400 / x=10 y=20 / .");
    assert_heard("down 1 10,20; down 2 700,400; move 2 702,400");
    fake_send(screen, "x=702 y=400 / . / .");
    assert_heard("up 1 10,20; up 2 702,400");
    fake_send(screen, "x=1 y=2 / . BTN_TOUCH=0 .");
    assert_heard("down 1 1,2; up 1 1,2");
    fake_send(screen, "x=1 y=2 ABS_MT_TOUCH_MAJOR=5 / BTN_TOUCH=1 .");
    fake_send(screen, "x=1 y=2 ABS_MT_TOUCH_MAJOR=0 / .");
    assert_heard("down 1 1,2; up 1 1,2");
}

static void protocol_a_survives_a_split_report(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_A " ABS_MT_TRACKING_ID=0:9");
    fake_send(screen, "id=3 x=10 y=20 / id=4 x=70 y=40 / BTN_TOUCH=1 .");
    fake_send(screen, "id=3 x=10 y=20 / id=4 .=1 x=71 y=40 / .");
    assert_heard("down 1 10,20; down 2 70,40; move 2 71,40");
}

static void unplugging_cancels(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B);
    fake_send(screen, "id=45 x=10 y=20 BTN_TOUCH=1 .");
    fake_unplug(screen);
    assert_heard("down 1 10,20; cancel 1 10,20");

    /* The kernel's own last report may be read before the device is found gone. */
    screen = fake_plug(MULTI_TOUCH_B);
    fake_send(screen, "id=1 x=30 y=40 BTN_TOUCH=1 . BTN_TOUCH=0 .=1");
    fake_unplug(screen);
    assert_heard("down 1 30,40; cancel 1 30,40");
}

static void a_lift_among_lost_events_ends_once(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(MULTI_TOUCH_B);
    fake_send(screen, "id=45 x=10 y=20 slot=1 id=46 x=30 y=40 BTN_TOUCH=1 .");
    rig_heard();
    fake_send(screen, "SYN_DROPPED slot=0 id=-1 . slot=1 x=35 . SYN_DROPPED id=-1 BTN_TOUCH=0 .");
    assert_heard("cancel 1 10,20; move 2 35,40; up 2 35,40");

    screen = fake_plug(MULTI_TOUCH_A);
    fake_send(screen, "x=10 y=20 / BTN_TOUCH=1 . x=11 SYN_DROPPED BTN_TOUCH=0 . SYN_DROPPED / .");
    assert_heard("down 1 10,20; cancel 1 10,20");
}

static void check_pairing(void *data, const struct input_pointer *event)
{
    bool *down = data;
    assert_in_range(event->id, 1, SEAT_TOUCHES);
    assert_in_range(event->x, 0, 799);
    assert_in_range(event->y, 0, 479);
    assert_int_equal(down[event->id], event->action != INPUT_DOWN);
    down[event->id] = event->action == INPUT_DOWN || event->action == INPUT_MOVE;
}

static void send_nonsense(void)
{
    static const uint16_t kinds[][2] = {
        {EV_ABS, ABS_MT_SLOT},       {EV_ABS, ABS_MT_TRACKING_ID}, {EV_ABS, ABS_MT_POSITION_X},
        {EV_ABS, ABS_MT_POSITION_Y}, {EV_ABS, ABS_MT_DISTANCE},    {EV_ABS, ABS_MT_TOOL_TYPE},
        {EV_ABS, ABS_MT_PRESSURE},   {EV_ABS, ABS_PRESSURE},       {EV_ABS, ABS_X},
        {EV_KEY, BTN_TOUCH},         {EV_SYN, SYN_REPORT},         {EV_SYN, SYN_MT_REPORT},
        {EV_SYN, SYN_DROPPED},
    };
    static bool down[SEAT_TOUCHES + 1];
    fake_seat.listener = (struct input_listener){.pointer = check_pairing, .data = down};
    struct decoder *screens[] = {fake_plug(SINGLE_TOUCH), fake_plug(MULTI_TOUCH_A),
                                 fake_plug(MULTI_TOUCH_A " ABS_MT_TRACKING_ID=0:9"),
                                 fake_plug(MULTI_TOUCH_B)};
    uint64_t seed = 5;
    for (int i = 0; i < 200000; i++) {
        const uint16_t *kind = kinds[random_between(&seed, 0, sizeof kinds / sizeof *kinds - 1)];
        int reach = (int[]){1, 40, 1 << 29}[random_between(&seed, 0, 2)];
        struct input_event event = {
            .type = kind[0], .code = kind[1], .value = random_between(&seed, -reach, reach)};
        event.input_event_sec = i / 2000;
        event.input_event_usec = i % 2000 * 500;
        decoder_feed(screens[i % 4], &event);
    }
    for (int i = 0; i < 4; i++)
        fake_unplug(screens[i]);
    assert_null(memchr(down, true, sizeof down));
}

static void nonsense_never_unpairs_a_touch(void **state)
{
    (void)state;
    send_nonsense();
    fake_seat.config.filter = (struct input_filter){INPUT_FILTER_ON, 30, 1, 5};
    send_nonsense();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        fake_test(corners_are_exact_at_four_rotations),
        fake_test(values_out_of_range_are_clamped),
        fake_test(inverted_axes_have_exact_corners),
        fake_test(calibration_comes_before_rotation),
        fake_test(slots_are_independent),
        fake_test(a_second_tap_needs_no_position),
        fake_test(btn_touch_alone_releases),
        fake_test(hovering_and_palms_are_not_taps),
        fake_test(distance_alone_lifts_and_presses),
        fake_test(a_hovering_second_finger_is_no_touch),
        fake_test(no_pressure_is_hovering_once_the_screen_has_used_the_axis),
        fake_test(a_palm_stays_a_palm_until_it_lifts),
        fake_test(resistive_screens_end_where_they_were),
        fake_test(protocol_a_contacts_are_followed),
        fake_test(protocol_a_survives_a_split_report),
        fake_test(unplugging_cancels),
        fake_test(a_lift_among_lost_events_ends_once),
        fake_test(nonsense_never_unpairs_a_touch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
