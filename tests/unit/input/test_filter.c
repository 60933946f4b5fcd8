/* The filters for resistive screens, through the decoder. Time passes only where a stream says so.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "fake.h"

/* Shaped like the kernel's ads7846 and imx6ul_tsc, but with one unit to a pixel. */
#define WITHOUT_PRESSURE "ABS_X=0:799 ABS_Y=0:479 BTN_TOUCH"
#define RESISTIVE WITHOUT_PRESSURE " ABS_PRESSURE=0:255"

#define PRESS "BTN_TOUCH=1 X=100 Y=100 P=120 . ms=10 X=101 . ms=10 "
#define PRESS_HEARD "down 1 100,100; move 1 101,100"
#define LIFT " BTN_TOUCH=0 P=0 . "

static int setup(void **state)
{
    fake_setup(state);
    fake_seat.config.filter =
        (struct input_filter){.debounce_ms = 30, .max_jump = 5, .min_pressure = 1};
    return 0;
}

/* Sends the events to a new device, lets a second pass, and gives all that was heard. */
static const char *play_named(const char *name, const char *abilities, const char *events)
{
    struct libevdev *evdev = words_describe(abilities);
    libevdev_set_name(evdev, name);
    struct decoder *screen = fake_plug_evdev(evdev);
    fake_send(screen, events);
    fake_wait(screen, 1000);
    assert_int_equal(decoder_deadline(screen), 0);
    const char *heard = rig_heard();
    fake_unplug(screen);
    return heard;
}

#define assert_plays(abilities, events, expected) \
    assert_string_equal(play_named("Screen", abilities, events), expected)

static void a_jump_as_the_pressure_drops_is_not_heard(void **state)
{
    (void)state;
    assert_plays(RESISTIVE,
                 "BTN_TOUCH=1 X=159 Y=187 P=140 . ms=10 X=158 Y=194 P=135 . "
                 "ms=10 X=591 Y=297 P=30 . ms=10" LIFT,
                 "down 1 159,187; move 1 158,194; up 1 158,194");
    static const char *const endings[] = {
        PRESS "X=600 . ms=10" LIFT,                                         /* steady pressure */
        PRESS "X=600 P=110 . ms=200" LIFT,                                  /* a late lift */
        PRESS "X=600 P=90 . ms=5 X=602 P=70 . ms=5 P=60 . ms=5" LIFT,       /* strays that agree */
        PRESS "X=300 P=90 . ms=5 X=500 P=70 . ms=5 X=700 P=60 . ms=5" LIFT, /* a ramp */
        PRESS "X=125 P=40 . ms=10 X=135 P=10 . ms=10" LIFT,                 /* a short drift */
        PRESS "X=0 Y=0 P=0 . ms=10 X=799 . ms=10 BTN_TOUCH=0 .",            /* no pressure left */
        PRESS LIFT "ms=8 BTN_TOUCH=1 X=600 P=20 . ms=8" LIFT,               /* within a bounce */
    };
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        assert_plays(RESISTIVE, endings[i], PRESS_HEARD "; up 1 101,100");
    assert_plays(WITHOUT_PRESSURE,
                 "BTN_TOUCH=1 X=100 Y=100 . ms=10 X=101 . ms=10 Y=400 . ms=10 BTN_TOUCH=0 .",
                 PRESS_HEARD "; up 1 101,100");
}

static void a_stray_first_sample_does_not_place_the_touch(void **state)
{
    (void)state;
    static const char *const beginnings[] = {
        "BTN_TOUCH=1 X=700 Y=9 P=120 . ms=10 " PRESS LIFT,
        "BTN_TOUCH=1 . ms=1 " PRESS LIFT, /* the button comes first, at a stale position */
        "BTN_TOUCH=1 X=700 Y=9 P=20 . ms=5" LIFT "ms=5 " PRESS LIFT,
    };
    for (size_t i = 0; i < sizeof beginnings / sizeof *beginnings; i++)
        assert_plays(RESISTIVE, beginnings[i], PRESS_HEARD "; up 1 101,100");

    assert_plays(RESISTIVE, "BTN_TOUCH=1 X=700 Y=9 P=20 . ms=10 X=50 Y=60 P=99 . ms=10" LIFT,
                 "down 1 50,60; up 1 50,60");
    assert_plays(RESISTIVE, "BTN_TOUCH=1 X=50 Y=60 P=99 . ms=10 X=700 Y=9 P=20 . ms=10" LIFT,
                 "down 1 50,60; up 1 50,60");
}

static void a_spike_in_mid_touch_is_dropped(void **state)
{
    (void)state;
    assert_plays(RESISTIVE, PRESS "Y=479 . ms=10 X=102 Y=100 . ms=10" LIFT,
                 PRESS_HEARD "; move 1 102,100; up 1 102,100");
}

static void real_motion_gets_through(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(RESISTIVE);
    fake_send(screen, PRESS "X=130 .");
    assert_heard(PRESS_HEARD "; move 1 130,100");

    /* A fast stroke is one sample late, and catches up when it slows down or rests. */
    fake_send(screen, "ms=10 X=230 . ms=10 X=330 .");
    assert_heard("move 1 230,100");
    fake_send(screen, "ms=10 X=335 . ms=10 X=500 .");
    assert_heard("move 1 330,100; move 1 335,100");
    fake_wait(screen, 80);
    assert_heard("move 1 500,100");

    /* A drag may go on much lighter than it began, or grow lighter all the way. */
    fake_send(screen, "X=505 P=30 . ms=10 X=510 .");
    assert_heard("move 1 505,100; move 1 510,100");
    fake_send(screen,
              "ms=10 X=450 P=29 . ms=10 X=400 P=28 . ms=10 X=350 P=27 . ms=10 X=340 P=26 .");
    assert_heard("move 1 450,100; move 1 400,100; move 1 350,100; move 1 340,100");
    fake_unplug(screen);
    assert_heard("cancel 1 340,100");

    assert_plays(RESISTIVE,
                 "BTN_TOUCH=1 X=100 Y=9 P=99 . ms=10 X=200 . ms=10 X=300 . ms=10 X=301 ." LIFT,
                 "down 1 100,9; move 1 200,9; move 1 300,9; move 1 301,9; up 1 301,9");
}

static void bounces_make_one_tap(void **state)
{
    (void)state;
    assert_plays(WITHOUT_PRESSURE,
                 "X=50 Y=60 BTN_TOUCH=1 . ms=5 BTN_TOUCH=0 . ms=5 BTN_TOUCH=1 . ms=5 BTN_TOUCH=0 . "
                 "ms=5 BTN_TOUCH=1 . ms=5 BTN_TOUCH=0 .",
                 "down 1 50,60; up 1 50,60");
    assert_plays("ABS_X=0:799 ABS_Y=0:479 ABS_PRESSURE=0:255",
                 "X=50 Y=60 P=90 . ms=5 P=0 . ms=5 P=90 . ms=5 P=0 .", "down 1 50,60; up 1 50,60");
    assert_plays(RESISTIVE, PRESS LIFT "ms=29 BTN_TOUCH=1 X=110 P=99 . ms=500" LIFT,
                 PRESS_HEARD "; move 1 110,100; up 1 110,100");
}

static void two_quick_taps_stay_two(void **state)
{
    (void)state;
    assert_plays(RESISTIVE, PRESS LIFT "ms=30 " PRESS LIFT,
                 PRESS_HEARD "; up 1 101,100; " PRESS_HEARD "; up 1 101,100");

    /* A second finger elsewhere may follow at once, and may be lighter. */
    assert_plays(RESISTIVE, PRESS LIFT "ms=5 BTN_TOUCH=1 X=600 P=120 . ms=10" LIFT,
                 PRESS_HEARD "; up 1 101,100; down 1 600,100; up 1 600,100");
    assert_plays(RESISTIVE, PRESS LIFT "ms=5 BTN_TOUCH=1 X=600 P=50 . ms=10 P=55 . ms=10" LIFT,
                 PRESS_HEARD "; up 1 101,100; down 1 600,100; up 1 600,100");
}

static void the_delays_are_bounded_and_events_keep_their_times(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(RESISTIVE);
    fake_send(screen, "ms=100 BTN_TOUCH=1 X=50 Y=60 P=99 .");
    assert_int_equal(decoder_deadline(screen), 140 * MILLISECOND);
    fake_wait(screen, 40);
    assert_heard("down 1 50,60");
    assert_int_equal(rig_last_pointer.time, 100 * MILLISECOND);
    assert_int_equal(decoder_deadline(screen), 0);

    fake_send(screen, LIFT);
    fake_wait(screen, 29);
    assert_heard("");
    fake_wait(screen, 1);
    assert_heard("up 1 50,60");
    assert_int_equal(rig_last_pointer.time, 140 * MILLISECOND);
}

/* From these drivers a light contact gives a high number. The streams have the usual dip. */
static void pressure_that_is_really_resistance_is_understood(void **state)
{
    (void)state;
    static const char *const names[] = {"ti-tsc", "TSC2005 touchscreen", "stmpe-ts", "Unknown"};
    for (int i = 0; i < 4; i++) {
        assert_string_equal(
            play_named(names[i], RESISTIVE,
                       "BTN_TOUCH=1 X=700 Y=9 P=240 . ms=10 X=100 Y=100 P=60 . ms=10 X=101 P=62 . "
                       "ms=10 X=600 P=230 . ms=50" LIFT),
            PRESS_HEARD "; up 1 101,100");
        assert_string_equal(
            play_named(names[i], RESISTIVE,
                       "BTN_TOUCH=1 X=10 Y=9 P=200 . ms=10 X=20 P=90 . ms=10 X=90 P=50 . "
                       "ms=10 X=160 P=55 . ms=10 X=170 P=55 . ms=10" LIFT),
            "down 1 10,9; move 1 20,9; move 1 90,9; move 1 160,9; move 1 170,9; up 1 170,9");
    }
    /* Only the pressure shows these for strays, so the driver has to be known. */
    for (int i = 0; i < 3; i++) {
        assert_string_equal(
            play_named(names[i], RESISTIVE, PRESS "X=600 P=200 . ms=10 X=602 P=240 . ms=10" LIFT),
            PRESS_HEARD "; up 1 101,100");
        assert_string_equal(
            play_named(names[i], RESISTIVE,
                       "BTN_TOUCH=1 X=50 Y=60 P=40 . ms=10 X=700 P=220 . ms=10" LIFT),
            "down 1 50,60; up 1 50,60");
    }
}

static void light_touches_can_be_ignored(void **state)
{
    (void)state;
    fake_seat.config.filter.min_pressure = 50;
    assert_plays(RESISTIVE, "BTN_TOUCH=1 X=50 Y=60 P=49 . ms=10 X=51 . ms=100" LIFT, "");
    assert_plays(RESISTIVE, PRESS "X=110 P=49 . ms=100 X=120 .", PRESS_HEARD "; up 1 101,100");

    /* Some screens list a pressure and never send it. */
    assert_plays(RESISTIVE, "BTN_TOUCH=1 X=50 Y=60 . BTN_TOUCH=0 .", "down 1 50,60; up 1 50,60");
}

static void each_filter_can_be_turned_off(void **state)
{
    (void)state;
    struct input_filter *filter = &fake_seat.config.filter, defaults = *filter;
    filter->debounce_ms = 0;
    assert_plays(RESISTIVE, PRESS LIFT "BTN_TOUCH=1 P=120 ." LIFT,
                 PRESS_HEARD "; up 1 101,100; down 1 101,100; up 1 101,100");
    *filter = defaults;
    filter->max_jump = 0;
    assert_plays(RESISTIVE, PRESS "X=600 ." LIFT, PRESS_HEARD "; move 1 600,100; up 1 600,100");
    *filter = defaults;
    filter->min_pressure = 0;
    assert_plays(RESISTIVE, PRESS "X=110 P=0 ." LIFT, PRESS_HEARD "; move 1 110,100; up 1 110,100");
    *filter = defaults;
    filter->mode = INPUT_FILTER_OFF;
    assert_plays(RESISTIVE, PRESS "X=600 P=9 ." LIFT, PRESS_HEARD "; move 1 600,100; up 1 600,100");
}

static void capacitive_screens_and_pens_are_not_delayed(void **state)
{
    (void)state;
    static const char *const cases[][4] = {
        {MULTI_TOUCH_B, "id=1 x=9 y=9 BTN_TOUCH=1 .", "x=600 .", "id=-1 BTN_TOUCH=0 ."},
        {MULTI_TOUCH_A " ABS_MT_TRACKING_ID=0:9", "id=1 x=9 y=9 / BTN_TOUCH=1 .",
         "id=1 x=600 y=9 / .", "/ BTN_TOUCH=0 ."},
        {RESISTIVE " BTN_TOOL_PEN", "X=9 Y=9 P=9 BTN_TOUCH=1 .", "X=600 .", LIFT},
    };
    static const char *const heard[] = {"down 1 9,9", "move 1 600,9", "up 1 600,9"};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct decoder *screen = fake_plug(cases[i][0]);
        for (int step = 0; step < 6; step++) {
            fake_send(screen, cases[i][1 + step % 3]);
            assert_heard(heard[step % 3]);
            assert_int_equal(decoder_deadline(screen), 0);
        }
    }
}

/* Some resistive USB controllers use the multi-touch protocol. */
static void a_multi_touch_screen_is_filtered_on_request(void **state)
{
    (void)state;
    fake_seat.config.filter.mode = INPUT_FILTER_ON;
    assert_plays(
        MULTI_TOUCH_B,
        "id=1 x=9 y=9 BTN_TOUCH=1 . ms=5 id=-1 BTN_TOUCH=0 . ms=5 id=2 BTN_TOUCH=1 . "
        "ms=5 x=600 . ms=5 slot=1 id=3 x=70 y=70 . ms=5 slot=0 id=-1 . ms=90 BTN_TOUCH=0 .",
        "down 1 9,9; up 1 9,9; down 1 70,70; up 1 70,70");
}

static void a_lift_that_was_seen_survives_unplugging_and_one_that_was_lost_cancels(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(RESISTIVE);
    fake_send(screen, PRESS LIFT);
    fake_unplug(screen);
    assert_heard(PRESS_HEARD "; up 1 101,100");
    assert_plays(RESISTIVE, PRESS "SYN_DROPPED" LIFT "SYN_DROPPED",
                 PRESS_HEARD "; cancel 1 101,100");
}

/* Each tap has a true place, a pixel or two of jitter, bounces, and light strays at its ends. */
static void noisy_taps_are_each_heard_once_in_their_place(void **state)
{
    (void)state;
    struct decoder *screen = fake_plug(RESISTIVE);
    uint64_t seed = 13;
    for (int tap = 0; tap < 2000; tap++) {
        int x = random_between(&seed, 5, 300), y = random_between(&seed, 5, 470);
        int firm = random_between(&seed, 2, 8), before = random_between(&seed, 0, 1);
        int after = random_between(&seed, 0, 3);
        for (int i = -before; i < firm + after; i++) {
            bool stray = i < 0 || i >= firm;
            char events[128];
            (void)snprintf(events, sizeof events, "ms=%d BTN_TOUCH=1 X=%d Y=%d P=%d . %s",
                           random_between(&seed, 5, 12),
                           stray ? random_between(&seed, 400, 799)
                                 : x + random_between(&seed, -2, 2),
                           stray ? random_between(&seed, 0, 479) : y + random_between(&seed, -2, 2),
                           stray ? 60 - 5 * i : random_between(&seed, 100, 140),
                           i < firm && random_between(&seed, 0, 4) == 0 ? "ms=5" LIFT : "");
            fake_send(screen, events);
        }
        fake_send(screen, "ms=10" LIFT);
        fake_wait(screen, 30);

        const char *heard = rig_heard(), *up = strstr(heard, "up 1 ");
        assert_true(strncmp(heard, "down 1 ", 7) == 0 && !strstr(heard + 1, "down"));
        assert_true(up && !strchr(up, ';'));
        for (const char *at = heard; (at = strstr(at, " 1 "));) {
            char *end;
            assert_in_range(strtol(at + 3, &end, 10), x - 2, x + 2);
            assert_in_range(strtol(end + 1, &end, 10), y - 2, y + 2);
            at = end;
        }
    }
}

#define filter_test(function) cmocka_unit_test_setup_teardown(function, setup, fake_teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        filter_test(a_jump_as_the_pressure_drops_is_not_heard),
        filter_test(a_stray_first_sample_does_not_place_the_touch),
        filter_test(a_spike_in_mid_touch_is_dropped),
        filter_test(real_motion_gets_through),
        filter_test(bounces_make_one_tap),
        filter_test(two_quick_taps_stay_two),
        filter_test(the_delays_are_bounded_and_events_keep_their_times),
        filter_test(pressure_that_is_really_resistance_is_understood),
        filter_test(light_touches_can_be_ignored),
        filter_test(each_filter_can_be_turned_off),
        filter_test(capacitive_screens_and_pens_are_not_delayed),
        filter_test(a_multi_touch_screen_is_filtered_on_request),
        filter_test(a_lift_that_was_seen_survives_unplugging_and_one_that_was_lost_cancels),
        filter_test(noisy_taps_are_each_heard_once_in_their_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
