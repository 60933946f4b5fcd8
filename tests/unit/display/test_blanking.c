/* Turning the screen off in each blank mode, and keeping the backlight right, on fake hardware. */
#include <errno.h>

#include "fake_fixture.h"

static void add_backlight(bool on, int percent)
{
    fake.backlight.present = true;
    fake.backlight.on = on;
    fake.backlight.percent = percent;
}

static struct fake_card *start_lit(enum display_blank_mode mode)
{
    struct fake_card *card = fake_add_card(0, 64, 48);
    add_backlight(true, 70);
    start((struct display_config){.blank_mode = mode});
    assert_works(card, 64, 48);
    return card;
}

static void set_power(bool on)
{
    struct fault fault;
    assert_true(display_set_power(rig.display, on, &fault));
    rig_settle(&rig);
}

static void set_brightness(int percent)
{
    struct fault fault;
    assert_true(display_set_brightness(rig.display, DISPLAY_ALL, percent, &fault));
}

static void assert_blanked(const struct fake_card *card, enum display_blank_mode mode)
{
    assert_true(fake_is_black(card, fake_monitor(card)));
    assert_int_equal(card->active, mode != DISPLAY_BLANK_POWER);
    assert_int_equal(fake.backlight.on, mode == DISPLAY_BLANK_BLACK);
}

static void every_mode_is_black_on_every_kind_of_card(void **state)
{
    enum {
        FLIPS,
        DIRTYFB,
        CLIPS,
        ONLY_CLIPS,
        KINDS
    };
    for (int i = 0; i < 3 * KINDS * 8; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        enum display_blank_mode mode = i % 3;
        int kind = i / 3 % KINDS;
        struct fake_card *card = fake_add_card(0, 45, 35);
        card->uploads = kind != FLIPS;
        card->plane.has_clips = kind >= CLIPS;
        card->no_dirtyfb = kind == ONLY_CLIPS;
        add_backlight(true, 70);
        start((struct display_config){
            .blank_mode = mode, .format = format_names[i / 3 / KINDS], .unpaced = true});
        rig_wait(&rig, rig_draw(&rig, box_at(0, 0, 45, 35)));
        set_power(false);
        draw_frames(2);
        assert_blanked(card, mode);
        set_power(true);
        assert_works(card, 45, 35);
        assert_true(fake.backlight.on);
        assert_int_equal(fake.backlight.percent, 70);
    }
}

static void screen_is_dark_again_after_a_console_switch(void **state)
{
    for (int mode = 0; mode < 3; mode++) {
        if (mode > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = start_lit(mode);
        set_power(false);
        fake.console->switched(fake.console->data, false);
        assert_true(fake.backlight.on);
        fake.console->switched(fake.console->data, true);
        draw_frames(2);
        assert_blanked(card, mode);
    }
}

/* The touch screen needs the signal, so a link that goes bad cannot wait for the power. */
static void output_that_stays_on_follows_hotplug(void **state)
{
    (void)state;
    struct fake_card *card = start_lit(DISPLAY_BLANK_BACKLIGHT);
    set_power(false);
    card->connectors[0].link_bad = true;
    fake.backlight.on = true; /* as a panel's driver does in a modeset */
    hotplug();
    assert_int_equal(card->modesets, 2);
    assert_blanked(card, DISPLAY_BLANK_BACKLIGHT);
}

static void backlight_mode_without_one_shows_black_and_says_so_once(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    start((struct display_config){.blank_mode = DISPLAY_BLANK_BACKLIGHT});
    for (int round = 0; round < 2; round++) {
        assert_works(card, 64, 48);
        assert_int_equal(fake_logged("backlight"), round);
        set_power(false);
        assert_true(card->active && fake_is_black(card, fake_monitor(card)));
        set_power(true);
    }
    assert_int_equal(fake_logged("only shows black: there is none"), 1);
}

static void backlight_that_was_left_dark_is_lit_at_start(void **state)
{
    const int left[] = {0, 1, 70}, expected[] = {100, 1, 70};
    for (int i = 0; i < 2 * 3; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        fake_add_card(0, 64, 48);
        add_backlight(i % 2, left[i / 2]);
        start((struct display_config){0});
        assert_true(fake.backlight.on);
        assert_int_equal(fake.backlight.percent, expected[i / 2]);
        assert_int_equal(rig.info->brightness, expected[i / 2]);
    }
}

static void backlight_of_another_master_is_left_alone(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->other_master = true;
    add_backlight(false, 70);
    start((struct display_config){0});
    assert_false(fake.backlight.on);
    card->other_master = false;
    rig_settle(&rig);
    assert_true(fake.backlight.on);
}

static void backlight_that_comes_late_is_lit_once_it_may_be_written(void **state)
{
    (void)state;
    fake_add_card(0, 64, 48);
    start((struct display_config){0});
    add_backlight(false, 70);
    fake.backlight.denied = true;
    hotplug();
    assert_int_equal(rig.info->brightness, 70);
    assert_int_equal(rig.changes, 1);
    assert_int_equal(fake_logged("cannot turn the backlight on: no permission"), 1);
    fake.backlight.denied = false;
    hotplug();
    assert_true(fake.backlight.on);
}

static void commands_light_a_backlight_that_someone_else_turned_off(void **state)
{
    (void)state;
    start_lit(DISPLAY_BLANK_POWER);
    fake.backlight.on = false;
    hotplug();
    assert_false(fake.backlight.on);
    set_brightness(40);
    assert_true(fake.backlight.on);
    add_backlight(false, 0);
    set_power(true);
    assert_true(fake.backlight.on);
    assert_int_equal(fake.backlight.percent, 40);
}

static void brightness_and_power_do_not_undo_each_other(void **state)
{
    (void)state;
    start_lit(DISPLAY_BLANK_BACKLIGHT);
    set_power(false);
    set_brightness(40);
    assert_false(fake.backlight.on);
    set_brightness(0);
    set_power(true);
    assert_int_equal(fake.backlight.percent, 0);
}

static void monitor_in_standby_is_not_woken(void **state)
{
    (void)state;
    struct fault fault;
    struct fake_card *card = start_lit(DISPLAY_BLANK_POWER);
    assert_true(display_set_power(rig.display, false, &fault));
    draw_frames(3);
    fake_plug(&card->connectors[0], 80, 60);
    hotplug();
    assert_false(card->active || fake.backlight.on);
    assert_int_equal(card->modesets, 1);

    assert_true(display_set_power(rig.display, true, &fault));
    rig_settle(&rig);
    assert_true(fake.backlight.on);
    assert_works(card, 80, 60);
}

static void power_failures(void **state)
{
    (void)state;
    struct fault fault;
    struct fake_card *card = start_lit(DISPLAY_BLANK_POWER);
    assert_true(display_set_power(rig.display, false, &fault));
    card->active_error = EINVAL;
    assert_true(display_set_power(rig.display, true, &fault));
    assert_works(card, 64, 48);

    assert_false(display_set_power(rig.display, false, &fault));
    assert_string_equal(fault.text, "card0 would not turn off: Invalid argument");
    assert_true(rig.info->powered);
    assert_works(card, 64, 48);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(every_mode_is_black_on_every_kind_of_card),
        FAKE_TEST(screen_is_dark_again_after_a_console_switch),
        FAKE_TEST(output_that_stays_on_follows_hotplug),
        FAKE_TEST(backlight_mode_without_one_shows_black_and_says_so_once),
        FAKE_TEST(backlight_that_was_left_dark_is_lit_at_start),
        FAKE_TEST(backlight_of_another_master_is_left_alone),
        FAKE_TEST(backlight_that_comes_late_is_lit_once_it_may_be_written),
        FAKE_TEST(commands_light_a_backlight_that_someone_else_turned_off),
        FAKE_TEST(brightness_and_power_do_not_undo_each_other),
        FAKE_TEST(monitor_in_standby_is_not_woken),
        FAKE_TEST(power_failures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
