/* Motion, windows and their damage, and the mixing of a marquee's pixels on this CPU. */
#include "rig.h"

#include "base/clock.h"

#include <stdlib.h>

enum {
    WIDTH = 96,
    HEIGHT = 64
};

static struct rig rig;
static struct client client;

static void start(void)
{
    rig_init(&rig, (struct scene_config){.width = WIDTH, .height = HEIGHT}, NULL);
    client_init(&client, &rig, USER);
}

static void finish(void)
{
    client_finish(&client);
    rig_finish(&rig);
}

static void change(struct layer_change change)
{
    assert_true(painter_change_layer(client.painter, &change, &rig.fault));
}

static int32_t pick(unsigned *seed, int32_t low, int32_t high)
{
    return low + rand_r(seed) % (high - low + 1);
}

static void change_at_random(unsigned *seed, const char *name)
{
    struct box place = box_at(pick(seed, -20, WIDTH), pick(seed, -20, HEIGHT), 0, 0);
    struct box size = box_at(0, 0, pick(seed, 1, 90), pick(seed, 1, 70));
    struct layer_change timed = {.name = name, .box = place, .value = pick(seed, 0, 3) * 85};
    timed.easing = pick(seed, EASING_EASE, EASING_EASE_IN_OUT);
    timed.seconds = pick(seed, 0, 3) / 10.0;
    struct scene_vector speed = {pick(seed, -1, 1) * 33.3, pick(seed, -1, 1) * 571.0};
    switch (pick(seed, 0, 7)) {
    case 0:
        client_layer(&client, name, box_shift(size, place.x0, place.y0));
        client_clear(&client, pick(seed, 0, 1) ? BLUE : 0x8000ff00);
        break;
    case 1:
        change((struct layer_change){LAYER_WINDOW, name, .box = size});
        break;
    case 2:
        change((struct layer_change){LAYER_MARQUEE, name, .speed = speed});
        break;
    case 3:
    case 4:
        painter_set_layer(client.painter, name);
        client_fill(&client, box_at(place.x0, place.y0, 9, 7), BLACK | (uint32_t)rand_r(seed));
        break;
    default:
        timed.kind =
            (enum layer_change_kind[]){LAYER_SLIDE, LAYER_FADE, LAYER_SCROLL}[pick(seed, 0, 2)];
        change(timed);
    }
}

static void the_damage_keeps_the_screen_equal_to_a_full_composition(void **state)
{
    (void)state;
    static const char *const names[] = {"a", "b", "c"};
    static uint32_t scratch[WIDTH];
    start();
    for (int i = 0; i < 3; i++) {
        client_layer(&client, names[i], box_at(10 * i, 10 * i, 70, 50));
        change((struct layer_change){LAYER_WINDOW, names[i], .box = box_at(0, 0, 40, 30)});
        client_change(&client, LAYER_DRAG, names[i], SCENE_AXIS_X | SCENE_AXIS_Y);
    }
    unsigned seed = 15;
    uint64_t time = SECOND;
    for (int frame = 0; frame < 1500; frame++) {
        for (int count = pick(&seed, 0, 2); count > 0; count--)
            change_at_random(&seed, names[pick(&seed, 0, 2)]);
        client_commit(&client);
        if (frame % 11 == 0)
            scene_drag(rig.scene, "a", (struct point){pick(&seed, -9, 9), pick(&seed, -9, 9)});
        if (frame % 37 == 0)
            scene_fling(rig.scene, "b", (struct scene_vector){pick(&seed, -99, 99), -60});
        time += pick(&seed, 0, 2) * 17 * MILLISECOND;
        scene_advance(rig.scene, time);
        rig_show(&rig);
        for (int32_t y = 0; y < HEIGHT; y++) {
            ptrdiff_t stride;
            const uint32_t *row = scene_fetch(rig.scene, box_at(0, y, WIDTH, 1), scratch, &stride);
            assert_memory_equal(row, rig.screen + (ptrdiff_t)y * WIDTH, sizeof scratch);
        }
    }
    finish();
}

static void a_marquee_mixes_neighbours_and_wraps(void **state)
{
    (void)state;
    start();
    client_layer(&client, "a", box_at(0, 0, 11, 1));
    client_clear(&client, BLUE);
    client_fill(&client, box_at(0, 0, 1, 1), 0xffc86400);
    client_fill(&client, box_at(3, 0, 1, 1), 0xffc86400);
    change((struct layer_change){LAYER_MARQUEE, "a", .speed = {1, 0}});
    client_commit(&client);
    scene_advance(rig.scene, SECOND);
    scene_advance(rig.scene, SECOND + SECOND / 4);
    /* Three quarters of (200, 100, 0) and one of (0, 0, 255), and the other way round. */
    const uint32_t leaving = 0xff964b40, coming = 0xff3219bf;
    for (int32_t x = 0; x < 11; x++)
        assert_int_equal(rig_pixel(&rig, x, 0), x == 0 || x == 3    ? leaving
                                                : x == 2 || x == 10 ? coming
                                                                    : BLUE);
    finish();
}

static void only_what_can_be_seen_asks_for_frames(void **state)
{
    (void)state;
    start();
    client_layer(&client, "a", box_at(0, 0, 9, 9));
    change((struct layer_change){LAYER_FADE, "a", .value = 0, .seconds = 2});
    client_commit(&client);
    assert_int_equal(scene_next_advance(rig.scene, false), 0);
    scene_advance(rig.scene, SECOND);
    assert_int_equal(scene_next_advance(rig.scene, true), 0);
    assert_int_equal(scene_next_advance(rig.scene, false), 3 * SECOND);
    assert_int_equal(scene_motions_end(rig.scene, client.painter), 3 * SECOND);
    scene_advance(rig.scene, 3 * SECOND);
    assert_int_equal(scene_next_advance(rig.scene, true), UINT64_MAX);
    assert_false(scene_has_motion(rig.scene));
    finish();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_damage_keeps_the_screen_equal_to_a_full_composition),
        cmocka_unit_test(a_marquee_mixes_neighbours_and_wraps),
        cmocka_unit_test(only_what_can_be_seen_asks_for_frames),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
