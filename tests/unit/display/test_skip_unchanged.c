/* What fake cards are sent for scattered damage, and for damage in which little has changed. */
#include <errno.h>

#include "base/clock.h"
#include "display/drm/choose.h"
#include "fake_fixture.h"

enum {
    WIDTH = 400,
    HEIGHT = 300
};

static struct fake_card *start_card(bool uploads, struct display_config config)
{
    struct fake_card *card = fake_add_card(0, WIDTH, HEIGHT);
    card->uploads = card->plane.has_clips = uploads;
    start(config);
    rig_wait(&rig, rig_draw(&rig, box_at(0, 0, WIDTH, WIDTH)));
    rig_settle(&rig);
    return card;
}

static void damage_everything(void)
{
    rig_wait(&rig, display_show(rig.display, &(struct region){1, {box_at(0, 0, WIDTH, WIDTH)}}));
}

static void flip_bits(int32_t x, int32_t y, uint32_t bits)
{
    rig.picture[y * RIG_SIDE + x] ^= bits;
}

static void auto_follows_the_device(void **state)
{
    for (int i = 0; i < 2 * 3; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        bool uploads = i % 2;
        enum display_skip_mode mode = i / 2;
        struct fake_card *card =
            start_card(uploads, (struct display_config){.skip_unchanged = mode, .unpaced = true});
        uint64_t sent = 0;
        for (int frame = 0; frame < 3; frame++) {
            sent = rig.stats->pixels_sent;
            card->uploaded = 0;
            flip_bits(77, 33, 0x808080);
            damage_everything();
            sent = rig.stats->pixels_sent - sent;
        }
        bool skips = mode == DISPLAY_SKIP_ON || (mode == DISPLAY_SKIP_AUTO && uploads);
        assert_int_equal(sent, skips ? 1 : WIDTH * HEIGHT);
        assert_true(!uploads || card->uploaded == (int64_t)sent);
        assert_shows(card, false);
    }
}

static void no_changed_bit_is_missed(void **state)
{
    for (int i = 0; i < 16; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        struct display_config config = {.format = format_names[i % 8],
                                        .rotate = (i + i / 8) % 4 * 90,
                                        .dither = i >= 8,
                                        .skip_unchanged = DISPLAY_SKIP_ON,
                                        .unpaced = true};
        struct fake_card *card = start_card(i % 3, config);
        for (int frame = 0; frame < 3; frame++) {
            for (int bit = 0; bit < 24 * 4; bit++) {
                int32_t x = random_between(&rig.seed, 0, rig.info->width - 1);
                flip_bits(x, random_between(&rig.seed, 0, rig.info->height - 1), 1u << bit % 24);
            }
            damage_everything();
            assert_shows(card, config.dither);
        }
    }
}

static void bits_that_the_panel_drops_send_nothing(void **state)
{
    (void)state;
    struct fake_card *card = start_card(true, (struct display_config){.format = "rgb565"});
    int flips = card->flips;
    flip_bits(5, 5, 0x070307);
    damage_everything();
    assert_int_equal(card->flips, flips);
    assert_shows(card, false);
}

static void unchanged_frames_keep_the_pace(void **state)
{
    (void)state;
    struct fake_card *card = start_card(true, (struct display_config){0});
    int flips = card->flips;
    uint64_t begin = clock_now(), copied = rig.stats->pixels_copied;
    for (int frame = 0; frame < 20; frame++)
        damage_everything();
    assert_true(clock_now() - begin >= 18 * 1000 * SECOND / rig.info->millihertz);
    assert_int_equal(card->flips, flips);
    assert_int_equal(rig.stats->pixels_copied, copied);
    assert_null(rig.loop.timers);
}

/* After each of these the shadow has the new picture, and the device does not. */
static void a_change_outlives_failed_flips_blanking_and_hotplug(void **state)
{
    for (int uploads = 0; uploads < 2; uploads++) {
        if (uploads)
            assert_int_equal(finish(state), 0);
        struct fake_card *card =
            start_card(uploads, (struct display_config){.skip_unchanged = DISPLAY_SKIP_ON});
        card->flips_to_refuse = 2;
        card->flip_error = EBUSY;
        rig_wait(&rig, rig_draw(&rig, box_at(3, 3, 9, 9)));
        assert_shows(card, false);

        struct fault fault;
        assert_true(display_set_power(rig.display, false, &fault));
        rig_wait(&rig, rig_draw(&rig, box_at(30, 30, 9, 9)));
        assert_true(display_set_power(rig.display, true, &fault));
        assert_works(card, WIDTH, HEIGHT);

        card->connectors[0].connection = DRM_MODE_DISCONNECTED;
        hotplug();
        rig_wait(&rig, rig_draw(&rig, box_at(60, 60, 9, 9)));
        fake_plug(&card->connectors[0], WIDTH + 50, HEIGHT - 50);
        hotplug();
        assert_works(card, WIDTH + 50, HEIGHT - 50);
    }
}

/* The fake card refuses more than 256 clips, and shows only what they cover. */
static void scattered_damage_fits_the_clips(void **state)
{
    for (int i = 0; i < 4; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = fake_add_card(0, 1024, 768);
        card->uploads = card->plane.has_clips = true;
        start((struct display_config){.rotate = i * 90, .legacy = i >= 2, .unpaced = true});
        rig_settle(&rig);
        for (int count = 300; count < 10000; count *= 4) {
            uint64_t ticket = 0;
            card->uploaded = 0;
            for (int dot = 0; dot < count; dot++) {
                int32_t x = random_between(&rig.seed, 0, rig.info->width);
                int32_t y = random_between(&rig.seed, 0, rig.info->height);
                ticket = rig_draw(&rig, box_at(x, y, 2, 2));
            }
            rig_wait(&rig, ticket);
            assert_shows(card, false);
            assert_in_range(card->uploaded, 1, 1024 * 768 / (count == 300 ? 10 : 1));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(auto_follows_the_device),
        FAKE_TEST(no_changed_bit_is_missed),
        FAKE_TEST(bits_that_the_panel_drops_send_nothing),
        FAKE_TEST(unchanged_frames_keep_the_pace),
        FAKE_TEST(a_change_outlives_failed_flips_blanking_and_hotplug),
        FAKE_TEST(scattered_damage_fits_the_clips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
