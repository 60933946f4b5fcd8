/* Choosing a card, connector, mode and format on fake hardware, and recovering when they change. */
#include "fake_fixture.h"

static void run_until_opened(const struct fake_card *card, int opens)
{
    for (int round = 0; card->opens < opens; round++) {
        assert_true(round < 100);
        assert_true(loop_dispatch(&rig.loop, 1000));
    }
}

static void card_with_the_monitor_is_found(void **state)
{
    enum {
        RENDERS,
        ALONE,
        UNPLUGGED,
        DENIED,
        KINDS
    };
    for (int i = 0; i < 2 * KINDS; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = fake_add_card(i % 2, 64, 48),
                         *other = fake_add_card(!(i % 2), 8, 8);
        other->connector_count = i / 2 != RENDERS;
        other->present = i / 2 != ALONE;
        other->denied = i / 2 == DENIED;
        other->connectors[0].connection = DRM_MODE_DISCONNECTED;
        start((struct display_config){0});
        assert_works(card, 64, 48);
        assert_string_equal(rig.info->device, i % 2 ? "card1" : "card0");
        assert_null(other->open);
    }
}

static void refused_mode_gives_way_to_the_next(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->widest_mode = 40;
    start((struct display_config){0});
    hotplug();
    assert_works(card, 32, 24);
    assert_int_equal(card->modesets, 1);
    assert_int_equal(fake_logged("HDMI-A-1 refused 64x48 in xrgb8888 (Invalid argument)"), 1);
}

static void mode_is_picked_by_size_and_rate(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->connectors[0].modes[card->connectors[0].mode_count++] = fake_mode(32, 24, 75);
    start((struct display_config){.mode_width = 32, .mode_height = 24, .mode_millihertz = 74900});
    assert_works(card, 32, 24);
    assert_int_equal(rig.info->millihertz, 75000);
}

static void missing_mode_lists_those_that_exist(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    start((struct display_config){.mode_width = 99, .mode_height = 77});
    assert_works(card, 64, 48);
    assert_int_equal(fake_logged("no mode 99x77; using the first of those that it has: "
                                 "64x48@500, 32x24@500"),
                     1);
}

static void missing_format_lists_those_that_exist(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->plane =
        (struct kms_plane){.format_count = 3, .formats = {0x36314752, 0x56595559, 0x34324258}};
    start((struct display_config){.format = "rgb888"});
    assert_works(card, 64, 48);
    assert_string_equal(rig.info->format, "xbgr8888");
    assert_int_equal(fake_logged("that it has: xbgr8888, rgb565"), 1);
}

static void connector_is_picked_by_name(void **state)
{
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->connector_count = 2;
    fake_plug(&card->connectors[1], 80, 60);
    start((struct display_config){.connector = "hdmi-a-2"});
    assert_works(card, 80, 60);

    assert_int_equal(finish(state), 0);
    fake_add_card(0, 64, 48);
    fake.framebuffers[0].present = true;
    start((struct display_config){.connector = "DP-1"});
    assert_false(rig.info->connected);
    assert_int_equal(fake_logged("no connector DP-1; give --connector one of HDMI-A-1"), 1);
}

static void connected_status_beats_unknown_status(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->connector_count = 2;
    card->connectors[0].connection = DRM_MODE_UNKNOWNCONNECTION;
    start((struct display_config){0});
    assert_works(card, 64, 48);
    fake_plug(&card->connectors[1], 80, 60);
    hotplug();
    assert_works(card, 80, 60);
    fake_plug(&card->connectors[0], 64, 48);
    hotplug();
    assert_string_equal(rig.info->connector, "HDMI-A-2");
}

static void low_memory_drops_the_second_buffer_then_the_depth(void **state)
{
    for (int bytes = 4; bytes >= 2; bytes -= 2) {
        if (bytes < 4)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = fake_add_card(0, 64, 48);
        card->memory = (size_t)64 * 48 * bytes;
        start((struct display_config){0});
        assert_works(card, 64, 48);
        assert_int_equal(reference_size(rig.info->format), bytes);
        assert_int_equal(fake_logged("no memory for a second buffer"), 1);
    }
}

static void no_memory_at_all_is_waited_out(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->memory = 0;
    start((struct display_config){0});
    draw_frames(2);
    run_until_opened(card, 2);
    card->memory = 1 << 20;
    rig_settle(&rig);
    assert_works(card, 64, 48);
    assert_int_equal(fake_logged("cannot set any mode on card0 HDMI-A-1"), 1);
}

static void monitor_comes_later_and_is_replugged(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->connectors[0].connection = DRM_MODE_DISCONNECTED;
    fake.framebuffers[0].present = fake.framebuffers[0].emulated = true;
    start((struct display_config){.rotate = 90});
    assert_int_equal(rig.info->width, 1080);
    assert_int_equal(rig.info->height, 1920);
    for (int round = 0; round < 3; round++) {
        assert_false(rig.info->connected);
        rig_wait(&rig, rig_draw(&rig, box_at(0, 0, 99, 99)));
        rig_settle(&rig);
        assert_int_equal(fake.console_takes, round);
        fake_plug(&card->connectors[0], 64 + round / 2, 48);
        hotplug();
        assert_works(card, 48, 64 + round / 2);
        card->connectors[0].connection = DRM_MODE_DISCONNECTED;
        hotplug();
        assert_int_equal(rig.info->width, 48);
        assert_int_equal(rig.changes, 2 * round + 2);
    }
}

static void bad_link_gets_a_new_modeset(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    start((struct display_config){0});
    card->connectors[0].link_bad = true;
    hotplug();
    assert_int_equal(card->modesets, 2);
    assert_works(card, 64, 48);
}

static void other_master_is_waited_out(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->other_master = fake.framebuffers[0].present = fake.framebuffers[0].emulated = true;
    start((struct display_config){0});
    rig_wait(&rig, rig_draw(&rig, box_at(0, 0, 99, 99)));
    run_until_opened(card, 3);
    assert_false(rig.info->connected);
    assert_int_equal(card->probes + fake.console_takes, 0);
    card->other_master = false;
    rig_settle(&rig);
    assert_works(card, 64, 48);
    assert_int_equal(fake_logged("another process is DRM master of card0"), 1);
}

static void permission_that_comes_soon_needs_no_advice(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->denied = true;
    start((struct display_config){0});
    for (int i = 0; i < 4; i++)
        skip_to_next_timer();
    card->denied = false; /* with no event */
    skip_until_idle();
    assert_works(card, 64, 48);
    assert_int_equal(fake_logged("no permission"), 1);
    assert_int_equal(fake_logged("usermod"), 0);
}

static void denial_that_lasts_gets_advice_once(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->denied = true;
    start((struct display_config){0});
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 10; i++)
            skip_to_next_timer();
        assert_int_equal(fake_logged("usermod -aG video"), 1);
        fake.hotplug->changed(fake.hotplug->data);
    }
    card->denied = false;
    skip_until_idle();
    assert_works(card, 64, 48);
}

/* Without libudev, no event follows the making of a link in /dev/dri/by-path. */
static void named_device_is_looked_for_a_while_after_each_event(void **state)
{
    (void)state;
    start((struct display_config){.device = "card1"});
    skip_until_idle();
    fake.hotplug->changed(fake.hotplug->data);
    for (int i = 0; i < 3; i++)
        skip_to_next_timer();
    struct fake_card *card = fake_add_card(1, 64, 48);
    skip_until_idle();
    assert_works(card, 64, 48);
}

static void colours_of_another_master_are_reset_each_time(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->tinted = true;
    start((struct display_config){0});
    assert_false(card->tinted);
    fake.console->switched(fake.console->data, false);
    card->tinted = true;
    fake.console->switched(fake.console->data, true);
    assert_false(card->tinted);
}

static void card_hands_over_to_another(void **state)
{
    (void)state;
    struct fake_card *first = fake_add_card(0, 64, 48);
    start((struct display_config){0});
    draw_frames(2);
    first->present = false; /* a flip finds out before any event */
    rig_wait(&rig, rig_draw(&rig, box_at(0, 0, 99, 99)));
    assert_false(rig.info->connected);
    rig_settle(&rig);
    struct fake_card *second = fake_add_card(1, 80, 60);
    hotplug();
    assert_works(second, 80, 60);
}

static void without_hotplug_events_a_card_is_polled_for(void **state)
{
    (void)state;
    fake.no_hotplug = true;
    start((struct display_config){0});
    struct fake_card *card = fake_add_card(0, 64, 48);
    rig_settle(&rig);
    assert_works(card, 64, 48);
}

static void framebuffer_serves_until_a_card_comes(void **state)
{
    (void)state;
    fake.framebuffers[0].present = true;
    start((struct display_config){0});
    assert_string_equal(rig.info->backend, "fbdev");
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->other_master = true;
    fake.hotplug->changed(fake.hotplug->data);
    run_until_opened(card, 1);
    assert_true(rig.info->connected);
    card->other_master = false;
    rig_settle(&rig);
    assert_string_equal(rig.info->backend, "drm");
    assert_works(card, 64, 48);
}

static void emulated_framebuffer_is_the_last_resort(void **state)
{
    (void)state;
    fake_add_card(0, 64, 48)->widest_mode = 0;
    fake.framebuffers[0].present = fake.framebuffers[0].emulated = true;
    start((struct display_config){0});
    assert_string_equal(rig.info->backend, "fbdev");
}

static void card_is_closed_while_another_console_is_active(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    start((struct display_config){0});
    draw_frames(2);
    fake.console->switched(fake.console->data, false);
    draw_frames(2);
    hotplug();
    assert_null(card->open);
    assert_false(rig.info->foreground);
    fake.console->switched(fake.console->data, true);
    assert_true(rig.info->foreground);
    assert_works(card, 64, 48);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(card_with_the_monitor_is_found),
        FAKE_TEST(refused_mode_gives_way_to_the_next),
        FAKE_TEST(mode_is_picked_by_size_and_rate),
        FAKE_TEST(missing_mode_lists_those_that_exist),
        FAKE_TEST(missing_format_lists_those_that_exist),
        FAKE_TEST(connector_is_picked_by_name),
        FAKE_TEST(connected_status_beats_unknown_status),
        FAKE_TEST(low_memory_drops_the_second_buffer_then_the_depth),
        FAKE_TEST(no_memory_at_all_is_waited_out),
        FAKE_TEST(monitor_comes_later_and_is_replugged),
        FAKE_TEST(bad_link_gets_a_new_modeset),
        FAKE_TEST(other_master_is_waited_out),
        FAKE_TEST(permission_that_comes_soon_needs_no_advice),
        FAKE_TEST(denial_that_lasts_gets_advice_once),
        FAKE_TEST(named_device_is_looked_for_a_while_after_each_event),
        FAKE_TEST(colours_of_another_master_are_reset_each_time),
        FAKE_TEST(card_hands_over_to_another),
        FAKE_TEST(without_hotplug_events_a_card_is_polled_for),
        FAKE_TEST(framebuffer_serves_until_a_card_comes),
        FAKE_TEST(emulated_framebuffer_is_the_last_resort),
        FAKE_TEST(card_is_closed_while_another_console_is_active),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
