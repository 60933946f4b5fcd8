/* Damage, pacing, tickets and power, on the virtual display. */
#include <stdlib.h>

#include "base/clock.h"
#include "reference.h"
#include "rig.h"

static struct display_config panel(int32_t width, int32_t height)
{
    return (struct display_config){
        .backend = DISPLAY_VIRTUAL, .width = width, .height = height, .unpaced = true};
}

static void assert_front_is_picture(struct rig *rig, bool dither)
{
    struct reference reference = {rig->info->format, .dither = dither};
    uint32_t row[RIG_SIDE];
    uint8_t bytes[4];
    for (int32_t y = 0; y < rig->info->height; y++) {
        display_read(rig->display, y, 1, row);
        for (int32_t x = 0; x < rig->info->width; x++)
            if (row[x] != reference_pixel(&reference, rig->picture[y * RIG_SIDE + x], x, y, bytes))
                fail_msg("%s at %d degrees: (%d, %d)", rig->info->format, rig->info->rotate, x, y);
    }
}

static void front_buffer_equals_full_redraw(void **state)
{
    (void)state;
    for (int i = 0; i < 8 * 4 * 2; i++) {
        struct display_config config = panel(53, 37);
        config.format = format_names[i % 8];
        config.rotate = i / 8 % 4 * 90;
        config.dither = i >= 32;
        struct rig rig;
        rig_start(&rig, config);
        rig.seed = i;
        for (int frame = 0; frame < 40; frame++) {
            rig_wait(&rig, rig_draw_random(&rig));
            assert_front_is_picture(&rig, config.dither);
        }
        rig_stop(&rig);
    }
}

static void rotated_panel_takes_a_small_update(void **state)
{
    (void)state;
    for (int rotate = 0; rotate < 360; rotate += 90) {
        struct display_config config = panel(240, 320);
        config.rotate = rotate;
        struct rig rig;
        rig_start(&rig, config);
        assert_int_equal(rig.info->width, rotate % 180 ? 320 : 240);
        assert_int_equal(rig.info->height, rotate % 180 ? 240 : 320);
        rig_wait(&rig, rig_draw(&rig, box_at(0, 0, 320, 320)));
        rig_wait(&rig, rig_draw(&rig, box_at(7, 11, 3, 5)));
        uint64_t before = rig.stats->pixels_copied;
        rig_wait(&rig, rig_draw(&rig, box_at(7, 11, 3, 5)));
        assert_int_equal(rig.stats->pixels_copied - before, 15);
        assert_front_is_picture(&rig, false);
        rig_stop(&rig);
    }
}

static void screenshots_come_from_the_front_buffer(void **state)
{
    (void)state;
    struct rig rig;
    rig_start(&rig, panel(1, 1));
    rig_settle(&rig);
    rig.picture[0] = 0xff123456; /* with no damage to go with it */
    uint32_t pixel;
    display_read(rig.display, 0, 1, &pixel);
    assert_int_equal(pixel, 0xff000000);
    rig_stop(&rig);
}

static void opposite_corners_stay_apart(void **state)
{
    (void)state;
    struct rig rig;
    rig_start(&rig, panel(0, 0));
    assert_int_equal(rig.info->width, 1280);
    assert_int_equal(rig.info->height, 720);
    assert_true(rig.stats->buffer_bytes > 2 * 1280 * 720 * 4);
    for (int frame = 0; frame < 5; frame++) {
        uint64_t before = rig.stats->pixels_copied;
        rig_draw(&rig, box_at(0, 0, 10, 10));
        rig_wait(&rig, rig_draw(&rig, box_at(1270, 710, 10, 10)));
        assert_int_equal(rig.stats->pixels_copied - before, frame < 2 ? 1280 * 720 : 200);
    }
    rig_stop(&rig);
}

static void frames_keep_to_the_refresh_rate(void **state)
{
    (void)state;
    struct display_config config = panel(16, 16);
    config.unpaced = false;
    config.mode_millihertz = 100000;
    struct rig rig;
    uint64_t start = clock_now();
    rig_start(&rig, config);
    uint64_t ticket = rig_draw_random(&rig);
    assert_true(loop_dispatch(&rig.loop, 0));
    assert_int_equal(rig.shown, ticket); /* an idle display does not wait */
    for (int frame = 0; frame < 10; frame++) {
        rig_draw(&rig, box_at(0, 0, 4, 4));
        rig_wait(&rig, rig_draw(&rig, box_at(8, 8, 4, 4)));
    }
    assert_true(rig.shown_at - start >= 100 * MILLISECOND);
    assert_int_equal(rig.stats->flips, 11);
    assert_null(rig.loop.timers);
    rig_stop(&rig);
}

static void empty_damage_is_answered_with_no_flip(void **state)
{
    (void)state;
    struct rig rig;
    rig_start(&rig, panel(16, 16));
    rig_settle(&rig);
    rig_wait(&rig, rig_draw(&rig, (struct box){0}));
    rig_wait(&rig, rig_draw(&rig, box_at(16, 0, 5, 5)));
    assert_int_equal(rig.stats->flips, 1);
    rig_stop(&rig);
}

static void frames_complete_with_the_power_off(void **state)
{
    (void)state;
    struct rig rig;
    struct fault fault;
    rig_start(&rig, panel(16, 16));
    rig_settle(&rig);
    assert_true(display_set_power(rig.display, false, &fault));
    assert_int_equal(rig.changes, 0);
    rig_wait(&rig, rig_draw(&rig, box_at(1, 1, 5, 5)));
    assert_int_equal(rig.changes, 1);
    assert_false(rig.info->powered);
    assert_int_equal(rig.stats->flips, 1);
    assert_front_is_picture(&rig, false);

    assert_true(display_set_power(rig.display, true, &fault));
    rig_settle(&rig);
    assert_int_equal(rig.stats->flips, 2);
    assert_front_is_picture(&rig, false);
    rig_stop(&rig);
}

static void bad_settings_are_named(void **state)
{
    (void)state;
    static const struct {
        struct display_config config;
        const char *words;
    } cases[] = {
        {{.format = "yuyv"}, "'yuyv' is not one of xrgb8888"},
        {{.rotate = 45}, "rotation 45"},
        {{.width = 16385, .height = 1}, "size 16385x1"},
        {{.mode_width = 640}, "mode 640x0"},
        {{.mode_millihertz = -1}, "refresh rate"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct fault fault;
        assert_false(display_check_config(&cases[i].config, &fault));
        assert_non_null(strstr(fault.text, cases[i].words));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(front_buffer_equals_full_redraw),
        cmocka_unit_test(rotated_panel_takes_a_small_update),
        cmocka_unit_test(screenshots_come_from_the_front_buffer),
        cmocka_unit_test(opposite_corners_stay_apart),
        cmocka_unit_test(frames_keep_to_the_refresh_rate),
        cmocka_unit_test(empty_damage_is_answered_with_no_flip),
        cmocka_unit_test(frames_complete_with_the_power_off),
        cmocka_unit_test(bad_settings_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
