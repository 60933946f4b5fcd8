/* The fixture for tests on fake cards: setup, teardown, and checks of what the monitor shows. */
#pragma once

#include "fake.h"
#include "reference.h"
#include "rig.h"

static struct rig rig;

static inline void start(struct display_config config)
{
    config.rotate = config.rotate ? config.rotate : DISPLAY_ROTATE_AUTO;
    rig_start(&rig, config);
}

static inline int finish(void **state)
{
    (void)state;
    rig_stop(&rig);
    bool closed = true;
    for (int i = 0; i < FAKE_CARDS; i++)
        closed = closed && !fake.cards[i].open;
    memset(&fake, 0, sizeof fake);
    return closed ? 0 : -1;
}

#define FAKE_TEST(name) cmocka_unit_test_teardown(name, finish)

static inline void hotplug(void)
{
    fake.hotplug->changed(fake.hotplug->data);
    rig_settle(&rig);
}

/* Runs the next timer without waiting for its time. */
static inline void skip_to_next_timer(void)
{
    assert_non_null(rig.loop.timers);
    loop_arm(&rig.loop, rig.loop.timers, 0);
    assert_true(loop_dispatch(&rig.loop, 0));
}

/* Runs the loop until the retries have ended, without waiting between them. */
static inline void skip_until_idle(void)
{
    for (int round = 0; rig.loop.timers; round++) {
        assert_true(round < 50);
        assert_true(loop_dispatch(&rig.loop, 0));
        if (rig.loop.timers)
            skip_to_next_timer();
    }
}

static inline void draw_frames(int count)
{
    for (int i = 0; i < count; i++)
        rig_wait(&rig, rig_draw_random(&rig));
}

/* Checks that the monitor shows the same as a full redraw, and that row padding was not written. */
static inline void assert_shows(const struct fake_card *card, bool dither)
{
    assert_true(rig.info->connected && card->active);
    struct reference reference = {rig.info->format, rig.info->width, rig.info->height,
                                  rig.info->rotate, dither};
    size_t size = card->pitch * card->mode.vdisplay;
    uint8_t *expected = memset(test_malloc(size), FAKE_POISON, size);
    for (int32_t y = 0, bytes = reference_size(reference.format); y < reference.height; y++) {
        for (int32_t x = 0; x < reference.width; x++) {
            struct point at = reference_place(&reference, x, y);
            reference_pixel(&reference, rig.picture[y * RIG_SIDE + x], x, y,
                            expected + at.y * card->pitch + at.x * bytes);
        }
    }
    bool same = memcmp(card->scanout, expected, size) == 0;
    test_free(expected);
    assert_true(same);
}

static inline void assert_works(const struct fake_card *card, int32_t width, int32_t height)
{
    assert_int_equal(rig.info->width, width);
    assert_int_equal(rig.info->height, height);
    rig_settle(&rig);
    assert_shows(card, false);
    draw_frames(3);
    assert_shows(card, false);
}
