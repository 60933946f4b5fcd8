/* Kept paths and the cache of their masks. The reference is the same path drawn as a plain shape,
 * on a second scene. */
#include "failing.h"
#include "random.h"
#include "rig.h"
#include "scene/record/painter_private.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH = 200,
    HEIGHT = 150,
    VERBS_MAX = 10,
    PATHS = 4,
};

struct sample {
    uint8_t verbs[VERBS_MAX];
    struct vec points[3 * VERBS_MAX];
    struct path path;
};

static struct rig rig, plain_rig;
static struct client kept, plain;
static uint64_t seed;

static int set_up(void **state)
{
    (void)state;
    struct scene_config config = {.width = WIDTH, .height = HEIGHT, .threads = 2};
    rig_init(&rig, config, NULL);
    rig_init(&plain_rig, config, NULL);
    client_init(&kept, &rig, USER);
    client_init(&plain, &plain_rig, USER);
    seed = 1;
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    client_finish(&kept);
    client_finish(&plain);
    rig_finish(&rig);
    rig_finish(&plain_rig);
    return 0;
}

static int32_t pick(int32_t low, int32_t high)
{
    return random_between(&seed, low, high);
}

/* Whole numbers and halves put edges exactly on pixels' borders and centres. */
static double pick_real(double most)
{
    double value = most * (random_next(&seed) * 0x1p-31 - 1);
    return pick(0, 2) ? value : round(2 * value) / 2;
}

static void keep(uint32_t id, const struct path *path)
{
    assert_true(resources_create_path(painter_resources(kept.painter), id, path, &rig.fault));
}

static void keep_random_path(uint32_t id, struct sample *sample)
{
    static const uint8_t takes[] = {1, 1, 3, 0};
    struct path *path = &sample->path;
    *path = (struct path){sample->verbs, sample->points, pick(1, VERBS_MAX), 0};
    double size = pick(2, 40), away = pick(0, 3) ? 0 : pick_real(60);
    for (uint32_t i = 0; i < path->verb_count; i++) {
        sample->verbs[i] = i == 0 ? PATH_MOVE : pick(0, 1) ? PATH_CUBIC : pick(0, 3);
        for (int k = 0; k < takes[sample->verbs[i]]; k++)
            sample->points[path->point_count++] =
                (struct vec){away + pick_real(size), pick_real(size) - away};
    }
    keep(id, path);
}

/* Changing one field at a time finds any that is missing from the cache's key. */
static void change_style(struct style *style)
{
    static const double dashes[] = {5, 3};
    double *numbers[] = {&style->matrix.xx, &style->matrix.yx, &style->matrix.xy,
                         &style->matrix.yy, &style->matrix.x0, &style->matrix.y0};
    int field = pick(0, 12);
    if (field < 6)
        *numbers[field] = pick(0, 1) ? pick_real(1.5) : field == 0 || field == 3;
    else if (field == 6)
        style->antialias = pick(0, 3);
    else if (field == 7)
        style->fill_rule = pick(0, 1);
    else if (field == 8)
        style->cap = pick(0, 2);
    else if (field == 9)
        style->join = pick(0, 2);
    else if (field == 10)
        style->width = fabs(pick_real(6));
    else if (field == 11)
        style->miter_limit = 1 + fabs(pick_real(4));
    else
        style->dash_count = pick(0, 3) ? 0 : 2;
    style->dashes = dashes;
}

static void set_random_paint_clip_and_tag(void)
{
    struct gradient_stop stops[] = {{0, random_next(&seed)}, {1, random_next(&seed)}};
    if (pick(0, 1))
        stops[0].color |= BLACK, stops[1].color |= BLACK;
    struct gradient_spec gradient = {
        .to = {WIDTH, pick(0, HEIGHT)}, .matrix = MATRIX_IDENTITY, .stops = stops, .stop_count = 2};
    struct box clip = box_at(pick(0, 90), pick(0, 70), pick(1, 150), pick(1, 100));
    bool shaded = !pick(0, 3), clipped = !pick(0, 3);
    const char *tag = (const char *[]){"", "", "one", "two"}[pick(0, 3)];
    for (int i = 0; i < 2; i++) {
        struct painter *painter = i ? kept.painter : plain.painter;
        painter_set_color(painter, stops[0].color);
        if (shaded)
            assert_true(painter_set_gradient(painter, &gradient, &rig.fault));
        painter_set_clip(painter, clipped ? &clip : NULL);
        painter_set_tag(painter, tag);
    }
}

static void draw_kept(uint32_t id, bool fill, const struct style *style)
{
    assert_true(painter_set_style(kept.painter, style, &rig.fault));
    assert_true(painter_path(kept.painter, id, fill, &rig.fault));
}

static void draw_both(uint32_t id, const struct path *path, bool fill, struct style style,
                      int32_t x, int32_t y)
{
    /* The fraction is cut to 20 bits, so that adding whole pixels does not round it. */
    style.matrix.x0 = x + round(style.matrix.x0 * 0x1p20) * 0x1p-20;
    style.matrix.y0 = y + round(style.matrix.y0 * 0x1p20) * 0x1p-20;
    draw_kept(id, fill, &style);
    struct shape shape = {SHAPE_PATH, fill, .path = path};
    assert_true(painter_set_style(plain.painter, &style, &rig.fault));
    assert_true(painter_shape(plain.painter, &shape, &rig.fault));
}

static uint32_t count_masked_ops(void)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < kept.painter->list.count; i++)
        count += kept.painter->list.ops[i].kind == OP_PATH_MASK;
    return count;
}

static void expect_equal_scenes(int frame)
{
    rig_show(&rig);
    rig_show(&plain_rig);
    for (int32_t i = 0; i < WIDTH * HEIGHT; i++) {
        int32_t x = i % WIDTH, y = i / WIDTH;
        if (rig.screen[i] != plain_rig.screen[i])
            fail_msg("frame %d: pixel %d,%d is %08x, not %08x", frame, x, y, rig.screen[i],
                     plain_rig.screen[i]);
        if (frame % 8 == 0 && strcmp(rig_tag(&rig, x, y), rig_tag(&plain_rig, x, y)) != 0)
            fail_msg("frame %d: the tags at %d,%d differ", frame, x, y);
    }
}

static void commit_and_compare(int frame)
{
    client_commit(&kept);
    client_commit(&plain);
    expect_equal_scenes(frame);
}

static void masks_give_the_pixels_and_tags_of_the_path(void **state)
{
    (void)state;
    struct sample samples[PATHS];
    struct style style;
    style_init(&style);
    uint32_t drawn = 0, masked = 0;
    for (uint32_t id = 0; id < PATHS; id++)
        keep_random_path(id, &samples[id]);
    for (int frame = 0; frame < 500; frame++) {
        for (int group = 0; group < 4; group++) {
            uint32_t id = pick(0, 3) ? frame / 8 % PATHS : pick(0, PATHS - 1);
            if (!pick(0, 15))
                keep_random_path(id, &samples[id]);
            change_style(&style);
            bool fill = pick(0, 1);
            for (int i = 0; i < 4; i++, drawn++) {
                set_random_paint_clip_and_tag();
                draw_both(id, &samples[id].path, fill, style, pick(-20, WIDTH + 20),
                          pick(-20, HEIGHT + 20));
            }
        }
        masked += count_masked_ops();
        commit_and_compare(frame);
    }
    assert_in_range(masked, drawn / 3, drawn);
}

static struct path diamond(struct vec points[4], double radius)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE, PATH_LINE, PATH_LINE, PATH_CLOSE};
    memcpy(points, (struct vec[]){{0, -radius}, {radius, 0}, {0, radius}, {-radius, 0}},
           4 * sizeof *points);
    return (struct path){verbs, points, 5, 4};
}

/* Each variant has a fraction of its own, and so needs a mask of its own. */
static struct style variant(int number)
{
    struct style style;
    style_init(&style);
    style.antialias = true;
    style.matrix.x0 = 60 + number * 0x1p-16;
    style.matrix.y0 = 60;
    return style;
}

/* Draws each twice, which is enough for a mask. Returns how many ops have one. */
static uint32_t record_variants(uint32_t id, int first, int count)
{
    for (int i = 0; i < 2 * count; i++) {
        struct style style = variant(first + i / 2);
        draw_kept(id, true, &style);
    }
    return count_masked_ops();
}

static void an_animation_makes_no_masks(void **state)
{
    (void)state;
    struct vec points[4];
    struct path path = diamond(points, 9);
    keep(1, &path);
    for (int frame = 0; frame < 100; frame++) {
        struct style moving = variant(frame), still = variant(0);
        draw_kept(1, true, &moving);
        keep(2, &path); /* as a live chart does */
        draw_kept(2, true, &still);
        client_commit(&kept);
    }
    assert_int_equal(kept.painter->path_masks.count, 0);
}

static void the_cache_is_bounded_and_makes_way_for_new_masks(void **state)
{
    (void)state;
    const struct path_masks *masks = &kept.painter->path_masks;
    struct vec points[4];
    for (uint32_t radius = 2; radius <= 50; radius += 48) {
        struct path path = diamond(points, radius);
        keep(radius, &path);
        size_t most_count = 0, most_bytes = 0;
        for (int frame = 0; frame < 80; frame++) {
            assert_in_range(record_variants(radius, 20 * frame, 20), 15, 40);
            most_count = masks->count > most_count ? masks->count : most_count;
            most_bytes = masks->budget.used > most_bytes ? masks->budget.used : most_bytes;
            client_commit(&kept);
        }
        if (radius == 2)
            assert_in_range(most_count, PATH_MASKS_MAX - 20, PATH_MASKS_MAX);
        else
            assert_in_range(most_bytes, PATH_MASKS_CLIENT_BYTES / 8 * 7, PATH_MASKS_CLIENT_BYTES);
    }
}

static void making_masks_is_rationed_between_commits(void **state)
{
    (void)state;
    struct vec points[4];
    struct path path = diamond(points, 90);
    keep(1, &path);
    uint32_t frames_with_masks = 0;
    for (int frame = 0; frame < 1000; frame++) {
        frames_with_masks += record_variants(1, frame, 1);
        painter_discard(kept.painter);
    }
    assert_in_range(frames_with_masks, 1, 200);
    client_commit(&kept);
    assert_int_equal(record_variants(1, 1000, 1), 1);
}

static void masks_take_none_of_the_memory_for_frames(void **state)
{
    (void)state;
    struct vec points[4];
    struct path path = diamond(points, 50);
    keep(1, &path);
    record_variants(1, 0, 1);
    painter_discard(kept.painter);
    size_t client_used = painter_budget(kept.painter)->used, daemon_used = rig.memory.used;
    for (int frame = 1; frame < 20; frame++) {
        assert_int_equal(record_variants(1, frame, 1), 1);
        painter_discard(kept.painter);
    }
    assert_int_equal(painter_budget(kept.painter)->used, client_used);
    assert_int_equal(rig.memory.used, daemon_used);
}

static void all_clients_together_have_a_limit(void **state)
{
    (void)state;
    struct client others[6], first = kept;
    struct vec points[4];
    struct path path = diamond(points, 90);
    size_t total = 0;
    for (int i = 0; i < 6; i++) {
        client_init(&others[i], &rig, USER);
        kept.painter = others[i].painter;
        keep(1, &path);
        record_variants(1, 0, 80);
        total += kept.painter->path_masks.budget.used;
    }
    assert_in_range(total, PATH_MASKS_TOTAL_BYTES - 40000, PATH_MASKS_TOTAL_BYTES);
    for (int i = 0; i < 6; i++)
        client_finish(&others[i]);
    kept = first;
    keep(1, &path);
    assert_int_equal(record_variants(1, 0, 1), 1);
}

static void a_heavy_frame_keeps_its_masks_and_paths(void **state)
{
    (void)state;
    struct vec points[4];
    for (int frame = 0; frame < 4; frame++) {
        struct path path = diamond(points, 70 + frame);
        keep(1, &path);
        /* This is more than the cache holds, and more than a light frame. */
        for (int i = 0; i < 1200; i++) {
            set_random_paint_clip_and_tag();
            draw_both(1, &path, true, variant(i / 8 * 256), pick(0, 80), pick(0, 30));
        }
        assert_in_range(count_masked_ops(), 1, 1000);
        resources_remove(painter_resources(kept.painter), RESOURCE_PATH, 1);
        assert_int_equal(client_start(&kept), COMMIT_RUNNING);
        if (frame == 3)
            return; /* the client leaves while the worker draws */
        client_commit(&plain);
        assert_true(client_wait(&kept));
        expect_equal_scenes(0);
        client_commit(&kept); /* so that those masks can be evicted */
    }
}

static void without_memory_for_a_mask_the_path_is_drawn(void **state)
{
    (void)state;
    struct vec points[4];
    struct path path = diamond(points, 60);
    int failures = 0;
    for (int nth = 1, left = 0; left <= 0; nth++) {
        client_finish(&kept);
        client_init(&kept, &rig, USER);
        keep(1, &path);
        /* After this the display lists have all the memory that they need. */
        client_clear(&kept, BLUE);
        client_clear(&plain, BLUE);
        failing_countdown = nth;
        for (int i = 0; i < 2; i++)
            draw_both(1, &path, true, variant(0), 50 * i, 0);
        left = atomic_exchange(&failing_countdown, 0);
        failures += count_masked_ops() == 0;
        commit_and_compare(nth);
    }
    assert_in_range(failures, 3, 10);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(masks_give_the_pixels_and_tags_of_the_path),
        TEST(an_animation_makes_no_masks),
        TEST(the_cache_is_bounded_and_makes_way_for_new_masks),
        TEST(making_masks_is_rationed_between_commits),
        TEST(masks_take_none_of_the_memory_for_frames),
        TEST(all_clients_together_have_a_limit),
        TEST(a_heavy_frame_keeps_its_masks_and_paths),
        TEST(without_memory_for_a_mask_the_path_is_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
