/* Page flips and retries on a fake card whose mode is already set. */
#include <errno.h>

#include "base/clock.h"
#include "display/drm/choose.h"
#include "fake_fixture.h"

static struct fake_card *start_enabled(struct display_config config)
{
    struct fake_card *card = fake_add_card(0, 64, 48);
    start(config);
    draw_frames(2);
    rig_settle(&rig);
    return card;
}

static struct fake_card *add_spi_panel(int32_t width, int32_t height)
{
    struct fake_card *card = fake_add_card(0, width, height);
    card->uploads = card->plane.has_clips = true;
    card->connectors[0].type = CONNECTOR_SPI;
    return card;
}

static void scanout_equals_full_redraw_after_each_flip(void **state)
{
    for (int i = 0; i < 8 * 4 * 4; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        int kind = i / 32;
        struct fake_card *card = kind % 2 ? add_spi_panel(45, 35) : fake_add_card(0, 45, 35);
        card->connectors[0].rotate = i / 8 % 4 * 90;
        bool dither = kind == 1 || kind == 2;
        start((struct display_config){
            .format = format_names[i % 8], .dither = dither, .legacy = kind >= 2, .unpaced = true});
        assert_string_equal(rig.info->format, format_names[i % 8]);
        assert_int_equal(rig.info->rotate, card->connectors[0].rotate);
        rig.seed = i;
        for (int frame = 0; frame < 16; frame++) {
            draw_frames(1);
            assert_shows(card, dither);
        }
    }
}

/* Large enough to be fetched in blocks and streamed, with ragged sides. */
static void large_frames_at_each_rotation(void **state)
{
    for (int i = 0; i < 4; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = fake_add_card(0, i ? 683 : 1366, i ? 500 : 768);
        start((struct display_config){.rotate = i * 90, .format = format_names[2 * i]});
        assert_true(i > 0 || card->pitch == 5504);
        for (int frame = 0; frame < 3; frame++)
            rig_wait(&rig,
                     rig_draw(&rig, (struct box){3, 5, rig.info->width - 7, rig.info->height - 9}));
        assert_shows(card, false);
    }
}

static void spi_panel_is_sent_only_the_damage(void **state)
{
    for (int legacy = 0; legacy < 2; legacy++) {
        if (legacy)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = add_spi_panel(320, 240);
        card->connectors[0].modes[1].clock = 1; /* as such drivers report */
        start((struct display_config){.legacy = legacy});
        rig_settle(&rig);
        assert_string_equal(rig.info->format, "rgb565");
        assert_int_equal(rig.info->millihertz, 60000);
        card->uploaded = 0;
        uint64_t begin = clock_now();
        for (int i = 0; i < 4; i++)
            rig_wait(&rig, rig_draw(&rig, box_at(100 * i, 50 * i, 10, 10)));
        assert_true(clock_now() - begin >= 35 * MILLISECOND); /* it has no vblank to pace it */
        assert_int_equal(card->uploaded, 400);
        assert_shows(card, false);
    }
}

static void commits_during_a_flip_go_out_together(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    int flips = card->flips;
    card->holding_events = true;
    uint64_t first = rig_draw(&rig, box_at(0, 0, 5, 5)), last = first;
    while (card->flips == flips)
        assert_true(loop_dispatch(&rig.loop, 10));
    for (int i = 1; i < 4; i++) {
        last = rig_draw(&rig, box_at(10 * i, 0, 5, 5));
        assert_true(loop_dispatch(&rig.loop, 0));
    }
    assert_true(rig.shown < first);
    fake_release_event(card);
    rig_wait(&rig, last);
    assert_int_equal(card->flips, flips + 2);
    assert_int_equal(rig.shown_at, card->flips); /* the fake's timestamp */
    assert_shows(card, false);
}

static void last_flip_is_refused_as_busy(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    card->flips_to_refuse = 3;
    card->flip_error = EBUSY;
    rig_wait(&rig, rig_draw(&rig, box_at(3, 3, 9, 9)));
    assert_shows(card, false);
    assert_int_equal(card->opens, 1);
}

static void slow_panel_holds_up_no_client(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    card->flips_to_refuse = 31;
    card->flip_error = EBUSY;
    rig_wait(&rig, rig_draw(&rig, box_at(3, 3, 9, 9)));
    assert_int_equal(card->flips_to_refuse, 1);
    assert_works(card, 64, 48);
    assert_int_equal(card->opens, 1);
}

static void last_flip_and_its_event_are_lost(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    card->flips_to_drop = 1;
    rig_wait(&rig, rig_draw(&rig, box_at(3, 3, 9, 9)));
    assert_works(card, 64, 48);
}

static void card_that_sends_no_events_goes_idle(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    card->events_to_lose = 1000;
    rig_wait(&rig, rig_draw(&rig, box_at(3, 3, 9, 9)));
    rig_settle(&rig);
    assert_shows(card, false);
    assert_int_equal(card->events_to_lose, 998);
}

static void flips_that_keep_failing_reopen_the_card(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    card->flips_to_refuse = 35;
    card->flip_error = EINVAL;
    rig_wait(&rig, rig_draw(&rig, box_at(3, 3, 9, 9)));
    assert_works(card, 64, 48);
    assert_int_equal(card->opens, 2);
    assert_int_equal(fake_logged("lost card0 (Invalid argument)"), 1);
}

static void legacy_card_that_cannot_flip(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->legacy_only = true;
    card->flips_to_refuse = 1000;
    card->flip_error = EINVAL;
    start((struct display_config){0});
    assert_works(card, 64, 48);
    assert_int_equal(card->opens, 1);
}

static void still_screen_sets_no_timer(void **state)
{
    (void)state;
    struct fake_card *card = start_enabled((struct display_config){0});
    int flips = card->flips;
    hotplug(); /* an event for some other device */
    assert_null(rig.loop.timers);
    assert_int_equal(card->flips, flips);
    assert_int_equal(card->modesets, 1);
    assert_int_equal(card->probes, 2);
    assert_int_equal(rig.changes, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(scanout_equals_full_redraw_after_each_flip),
        FAKE_TEST(large_frames_at_each_rotation),
        FAKE_TEST(spi_panel_is_sent_only_the_damage),
        FAKE_TEST(commits_during_a_flip_go_out_together),
        FAKE_TEST(last_flip_is_refused_as_busy),
        FAKE_TEST(slow_panel_holds_up_no_client),
        FAKE_TEST(last_flip_and_its_event_are_lost),
        FAKE_TEST(card_that_sends_no_events_goes_idle),
        FAKE_TEST(flips_that_keep_failing_reopen_the_card),
        FAKE_TEST(legacy_card_that_cannot_flip),
        FAKE_TEST(still_screen_sets_no_timer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
