/* The map of tiles, against a plain array of marked pixels. */
#include "unit.h"

#include <string.h>

#include "base/damage.h"

enum {
    SIDE = 200
};

typedef bool pixel_set[SIDE][SIDE];

static struct damage create(struct box area)
{
    struct damage damage;
    damage_init(&damage, area, test_malloc(damage_bytes(area)));
    return damage;
}

static void destroy(struct damage *damage)
{
    test_free(damage->rows);
}

static void set_box(pixel_set set, struct box box)
{
    for (int32_t y = box.y0; y < box.y1; y++)
        for (int32_t x = box.x0; x < box.x1; x++)
            set[y][x] = true;
}

static bool has_any(pixel_set set, struct box box)
{
    for (int32_t y = box.y0; y < box.y1; y++)
        for (int32_t x = box.x0; x < box.x1; x++)
            if (set[y][x])
                return true;
    return false;
}

/* Checks that the boxes do not overlap, and returns their area. */
static int64_t list(const struct damage *damage, pixel_set listed)
{
    int64_t area = 0;
    memset(listed, 0, sizeof(pixel_set));
    for (int32_t row = damage->top; row < damage->bottom; row++) {
        struct damage_walk walk = damage_walk_row(damage, row);
        for (struct box box; damage_next_box(&walk, &box); area += box_area(box)) {
            assert_true(box_covers(damage->area, box) && !box_is_empty(box));
            assert_false(has_any(listed, box));
            set_box(listed, box);
        }
    }
    return area;
}

static void assert_subset(pixel_set part, pixel_set whole)
{
    for (int32_t y = 0; y < SIDE; y++)
        for (int32_t x = 0; x < SIDE; x++)
            if (part[y][x] && !whole[y][x])
                fail_msg("(%d, %d) is missing", x, y);
}

static struct box random_box(uint64_t *seed, struct box area)
{
    int32_t most = random_next(seed) % 4 ? 20 : SIDE;
    struct box box = {.x0 = random_between(seed, area.x0, area.x1 - 1)};
    box.y0 = random_between(seed, area.y0, area.y1 - 1);
    box.x1 = box.x0 + random_between(seed, 1, most);
    box.y1 = box.y0 + random_between(seed, 1, most);
    return box_intersect(box, area);
}

static void one_box_comes_back_exactly(void **state)
{
    (void)state;
    static pixel_set added, listed;
    uint64_t seed = 1;
    struct box area = {21, 35, 197, 190};
    struct damage damage = create(area);
    for (int i = 0; i < 500; i++) {
        struct box box = random_box(&seed, area);
        memset(added, 0, sizeof added);
        set_box(added, box);
        assert_true(damage_is_empty(&damage));
        damage_add(&damage, box);
        assert_false(damage_is_empty(&damage));
        assert_true(damage_covers(&damage, box));
        assert_true(damage_has_tile(&damage, (struct point){box.x0, box.y0}));
        struct box other = box_intersect(box_shift(box, i % 3 - 1, i / 3 % 3 - 1), area);
        if (!box_is_empty(other))
            assert_int_equal(damage_covers(&damage, other), box_covers(box, other));
        list(&damage, listed);
        assert_memory_equal(listed, added, sizeof added);
        damage_clear(&damage);
    }
    destroy(&damage);
}

static void boxes_cover_the_marks_and_no_other_tile(void **state)
{
    (void)state;
    static pixel_set added, listed;
    uint64_t seed = 2;
    struct box all = box_at(0, 0, SIDE, SIDE);
    struct damage damage = create(all);
    for (int i = 0; i < 200; i++) {
        memset(added, 0, sizeof added);
        for (int count = i % 30; count > 0; count--) {
            struct box box = random_box(&seed, all);
            set_box(added, box);
            damage_add(&damage, box);
        }
        list(&damage, listed);
        assert_subset(added, listed);
        for (int32_t y = 0; y < SIDE; y += DAMAGE_TILE) {
            for (int32_t x = 0; x < SIDE; x += DAMAGE_TILE) {
                struct box tile = box_intersect(box_at(x, y, DAMAGE_TILE, DAMAGE_TILE), all);
                assert_int_equal(has_any(listed, tile), has_any(added, tile));
            }
        }
        damage_clear(&damage);
    }
    destroy(&damage);
}

static void merging_moves_and_cuts_the_marks(void **state)
{
    (void)state;
    static pixel_set expected, listed;
    uint64_t seed = 3;
    struct box all = box_at(0, 0, SIDE, SIDE), part = {40, 20, 150, 99};
    struct damage screen = create(all), layer = create(part);
    for (int i = 0; i < 500; i++) {
        int32_t unit = i % 2 ? DAMAGE_TILE : 1;
        struct point by = {.x = unit * random_between(&seed, -90 / unit, 90 / unit)};
        by.y = unit * random_between(&seed, -90 / unit, 150 / unit);
        struct box box = random_box(&seed, part);
        damage_add(&layer, box);
        damage_merge(&screen, &layer, by);
        memset(expected, 0, sizeof expected);
        set_box(expected, box_intersect(box_shift(box, by.x, by.y), all));
        list(&screen, listed);
        assert_memory_equal(listed, expected, sizeof expected);
        damage_clear(&screen);
        damage_clear(&layer);
    }
    destroy(&screen);
    destroy(&layer);
}

static void the_largest_layer_has_tiles_in_its_far_corner(void **state)
{
    (void)state;
    struct damage damage = create(box_at(0, 0, 16384, 16384));
    struct box corner = {16370, 16380, 16384, 16384}, box;
    damage_add(&damage, corner);
    assert_int_equal(damage.bottom - damage.top, 1);
    struct damage_walk walk = damage_walk_row(&damage, damage.top);
    assert_true(damage_next_box(&walk, &box));
    assert_memory_equal(&box, &corner, sizeof box);
    assert_false(damage_next_box(&walk, &box));
    damage_add(&damage, box_at(0, 0, 16384, 8192));
    assert_in_range(damage_estimate_area(&damage), 16384 * 8100, 16384 * 8300);
    assert_in_range(damage_estimate_rows(&damage, box_at(0, 8032, 1, 320)), 16384 * 150,
                    16384 * 170);
    destroy(&damage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_box_comes_back_exactly),
        cmocka_unit_test(boxes_cover_the_marks_and_no_other_tile),
        cmocka_unit_test(merging_moves_and_cuts_the_marks),
        cmocka_unit_test(the_largest_layer_has_tiles_in_its_far_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
