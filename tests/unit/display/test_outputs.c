/* Several outputs on fake cards: a slow panel, and what the hardware has too little of. */
#include <stdio.h>

#include "fake_fixture.h"

static struct output_info output(int index)
{
    return display_output(rig.display, index);
}

/* A card whose one connector is DP-N, for card N. */
static struct fake_card *add_card(int number, int32_t width, int32_t height)
{
    struct fake_card *card = fake_add_card(number, width, height);
    (void)snprintf(card->connectors[0].name, sizeof card->connectors[0].name, "DP-%d", number);
    return card;
}

static void start_two(const char *first, const char *second)
{
    start(
        (struct display_config){.output_count = 2, .outputs = {{.name = first}, {.name = second}}});
    rig_settle(&rig);
}

static void assert_shows_its_part(const struct fake_card *card, int index)
{
    struct box box = output(index).box;
    for (int32_t y = box.y0; y < box.y1; y++) {
        const uint32_t *row = (const uint32_t *)(card->scanout + (y - box.y0) * card->pitch);
        for (int32_t x = box.x0; x < box.x1; x++)
            assert_int_equal(row[x - box.x0] & 0xffffff, rig.picture[y * RIG_SIDE + x] & 0xffffff);
    }
}

static void a_panel_that_is_stuck_in_a_flush_holds_up_no_other(void **state)
{
    (void)state;
    struct fake_card *slow = add_card(0, 64, 48), *fast = add_card(1, 80, 40);
    slow->uploads = true;
    start_two("DP-0", "DP-1");
    assert_true(output(1).paces);
    uint64_t flips = output(0).stats->flips;
    assert_int_equal(pthread_mutex_lock(&fake_upload_lock), 0);
    uint64_t copied = output(0).stats->pixels_copied;
    while (output(0).stats->pixels_copied == copied) /* until its flush has begun */
        rig_wait(&rig, rig_draw(&rig, box_at(0, 0, 9, 9)));
    for (int i = 0; i < 20; i++) {
        rig_wait(&rig, rig_draw(&rig, box_at(3 * i, i, 70, 9)));
        assert_shows_its_part(fast, 1);
    }
    assert_int_equal(output(0).stats->flips, flips);
    assert_int_equal(pthread_mutex_unlock(&fake_upload_lock), 0);
    rig_settle(&rig);
    assert_int_equal(output(0).stats->flips, flips + 2);
    assert_shows_its_part(slow, 0);
}

static void an_unplugged_output_keeps_its_place_and_gets_its_picture_back(void **state)
{
    (void)state;
    struct fake_card *left = add_card(0, 64, 48), *right = add_card(1, 80, 40);
    start_two("DP-0", "DP-1");
    int modesets = right->modesets, probes = right->probes;
    left->connectors[0].connection = DRM_MODE_DISCONNECTED;
    hotplug();
    assert_true(rig.info->width == 144 && output(1).box.x0 == 64 && output(1).paces);
    assert_true(rig.info->connected && !output(0).panel->connected);
    draw_frames(10);
    assert_shows_its_part(right, 1);
    assert_int_equal(right->probes, probes + 1); /* its own, to see that it is still there */
    fake_plug(&left->connectors[0], 64, 48);
    hotplug();
    assert_shows_its_part(left, 0);
    assert_int_equal(right->modesets, modesets);
}

static void a_missing_output_is_waited_for_while_the_other_runs(void **state)
{
    (void)state;
    struct fake_card *present = add_card(1, 80, 40);
    add_card(2, 8, 8);
    start((struct display_config){
        .output_count = 2,
        .outputs = {{.name = "DP-0", .mode_width = 100, .mode_height = 50}, {.name = "DP-1"}}});
    assert_int_equal(fake_logged("output DP-0: no card has that connector; waiting for it. The "
                                 "connectors are DP-1, DP-2"),
                     1);
    assert_int_equal(output(1).box.x0, 100);
    draw_frames(5);
    assert_shows_its_part(present, 1);
    struct fake_card *late = add_card(0, 64, 48);
    hotplug();
    assert_true(rig.info->width == 144 && rig.changes > 0);
    assert_shows_its_part(late, 0);
    assert_shows_its_part(present, 1);
}

static void too_few_crtcs_are_explained_and_one_that_comes_free_is_taken(void **state)
{
    (void)state;
    struct fake_card *card = fake_add_card(0, 64, 48);
    card->connector_count = 2;
    fake_plug(&card->connectors[1], 80, 40);
    start((struct display_config){
        .output_count = 2,
        .outputs = {{.name = "HDMI-A-1"}, {.name = "HDMI-A-2", .area = {80, 40}}}});
    rig_settle(&rig); /* it does not poll */
    assert_int_equal(fake_logged("too few CRTCs: those that can drive HDMI-A-2 are in use by "
                                 "HDMI-A-1"),
                     1);
    card->connectors[0].connection = DRM_MODE_DISCONNECTED;
    hotplug();
    draw_frames(3);
    assert_shows_its_part(card, 1);
}

static void too_little_memory_is_explained(void **state)
{
    (void)state;
    add_card(0, 64, 48);
    add_card(1, 80, 40)->memory = 100;
    start((struct display_config){
        .output_count = 2, .outputs = {{.name = "DP-0"}, {.name = "DP-1", .area = {80, 40}}}});
    assert_int_equal(fake_logged("output DP-1: cannot set any mode"), 1);
    assert_int_equal(fake_logged("Cannot allocate memory; trying again. Smaller modes"), 1);
    draw_frames(3);
    assert_shows_its_part(&fake.cards[0], 0);
}

static void the_backlight_is_the_built_in_panels(void **state)
{
    (void)state;
    fake_add_card(0, 64, 48);
    memcpy(add_card(1, 80, 40)->connectors[0].name, "DSI-1", 6);
    fake.backlight.present = fake.backlight.on = true;
    fake.backlight.percent = 50;
    start_two("HDMI-A-1", "DSI-1");
    struct fault fault;
    assert_true(output(0).panel->brightness == -1 && rig.info->brightness == 50);
    assert_false(display_set_brightness(rig.display, 0, 10, &fault));
    assert_true(display_set_brightness(rig.display, DISPLAY_ALL, 20, &fault));
    assert_true(display_set_output_power(rig.display, 0, false, &fault));
    assert_true(fake.backlight.on && fake.backlight.percent == 20 && !fake.cards[0].active);
    assert_true(display_set_output_power(rig.display, 1, false, &fault));
    assert_false(fake.backlight.on || rig.info->powered);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_panel_that_is_stuck_in_a_flush_holds_up_no_other),
        FAKE_TEST(an_unplugged_output_keeps_its_place_and_gets_its_picture_back),
        FAKE_TEST(a_missing_output_is_waited_for_while_the_other_runs),
        FAKE_TEST(too_few_crtcs_are_explained_and_one_that_comes_free_is_taken),
        FAKE_TEST(too_little_memory_is_explained),
        FAKE_TEST(the_backlight_is_the_built_in_panels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
