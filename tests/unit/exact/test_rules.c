/* The worked examples of docs/pixels.md, and the faults that rasterisers are known for. */
#include "reference.h"
#include "sheet.h"

#include <stdlib.h>
#include <string.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define FAR 8388607

static const struct point unshifted = {0, 0};

static void line_example_is_the_same_both_ways(void **state)
{
    (void)state;
    static const int32_t columns[] = {0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4};
    struct pen pen = sheet_create(16, 16);
    struct point ends[] = {{0, 0}, {4, 12}};
    for (int way = 0; way < 2; way++) {
        sheet_clear(&pen, 0);
        exact_line(&pen, ends[way], ends[!way]);
        assert_int_equal(sheet_count(&pen, WHITE), LENGTH(columns));
        for (int32_t y = 0; y <= 12; y++)
            assert_int_equal(sheet_at(&pen, columns[y], y), WHITE);
    }
    sheet_destroy(&pen);
}

static void shaded_line_has_its_own_colour_at_each_end(void **state)
{
    (void)state;
    struct pen pen = sheet_create(21, 21);
    for (int octant = 0; octant < 8; octant++) {
        int32_t along = octant & 1 ? 10 : -10, across = octant & 2 ? 4 : -4;
        struct point end = {10 + (octant & 4 ? along : across), 10 + (octant & 4 ? across : along)};
        exact_shaded_line(&pen, &(struct shaded_points){{{10, 10}, end}, {0xffff0000, 0xff0000ff}},
                          unshifted);
        assert_int_equal(sheet_at(&pen, 10, 10), 0xffff0000);
        assert_int_equal(sheet_at(&pen, (10 + end.x) / 2, (10 + end.y) / 2), 0xff800080);
        assert_int_equal(sheet_at(&pen, end.x, end.y), 0xff0000ff);
    }
    sheet_destroy(&pen);
}

static void circle_example(void **state)
{
    (void)state;
    static const int32_t rows[] = {10, 10, 10, 10, 9, 9, 8, 7};
    struct pen pen = sheet_create(21, 21);
    exact_circle(&pen, (struct point){10, 10}, 10, false);
    assert_int_equal(sheet_count(&pen, WHITE), 56);
    for (int32_t x = 0; x < 8; x++)
        assert_int_equal(sheet_at(&pen, 10 + x, 10 + rows[x]), WHITE);
    sheet_clear(&pen, 0);
    exact_circle(&pen, (struct point){3, 4}, 0, false);
    assert_int_equal(sheet_count(&pen, WHITE), 1);
    assert_int_equal(sheet_at(&pen, 3, 4), WHITE);
    sheet_destroy(&pen);
}

static void ellipse_example(void **state)
{
    (void)state;
    static const struct point quadrant[] = {{0, 6}, {1, 6}, {2, 6}, {3, 6}, {4, 5}, {5, 5},
                                            {6, 4}, {7, 3}, {8, 2}, {8, 1}, {8, 0}};
    struct pen pen = sheet_create(12, 12);
    exact_ellipse(&pen, unshifted, 8, 6, false);
    assert_int_equal(sheet_count(&pen, WHITE), LENGTH(quadrant));
    for (size_t i = 0; i < LENGTH(quadrant); i++)
        assert_int_equal(sheet_at(&pen, quadrant[i].x, quadrant[i].y), WHITE);
    sheet_destroy(&pen);
}

/* Walks from the bottom tip to the right one, by neighbours that lie up or to the right. */
static void assert_connected(const struct pen *pen, int32_t rx, int32_t ry)
{
    struct point at = {rx, 2 * ry};
    assert_true(sheet_at(pen, at.x, at.y));
    while (at.x < 2 * rx || at.y > ry) {
        bool right = at.x < 2 * rx && sheet_at(pen, at.x + 1, at.y);
        bool up = !right && at.y > ry && sheet_at(pen, at.x, at.y - 1);
        at = (struct point){at.x + !up, at.y - !right};
        assert_true(at.x <= 2 * rx && at.y >= ry && sheet_at(pen, at.x, at.y));
    }
}

static void assert_ellipse(const struct pen *pen, const struct shape *shape)
{
    int32_t rx = shape->ellipse.rx, ry = shape->ellipse.ry;
    for (int32_t y = 0; y <= ry; y++) {
        for (int32_t x = 0; x <= rx; x++) {
            uint32_t want = reference_has(shape, FILL_EVEN_ODD, x, y) ? pen->paint.color : 0;
            if (sheet_at(pen, x, y) != want || sheet_at(pen, 2 * rx - x, y) != want ||
                sheet_at(pen, x, 2 * ry - y) != want ||
                sheet_at(pen, 2 * rx - x, 2 * ry - y) != want)
                fail_msg("%dx%d differs at (%d, %d) or a mirror image", rx, ry, x, y);
        }
    }
}

static void ellipses_to_64_are_symmetric_connected_and_reach_their_tips(void **state)
{
    (void)state;
    struct pen pen = sheet_create(129, 129);
    for (int32_t rx = 0; rx <= 64; rx++) {
        for (int32_t ry = 0; ry <= 64; ry++) {
            struct shape shape = {.kind = SHAPE_ELLIPSE, .ellipse = {rx, ry, rx, ry}};
            for (int opaque = 0; opaque < 2; opaque++) {
                pen.paint.color = opaque ? WHITE : 0x64646464;
                memset(pen.pixels, 0, sizeof *pen.pixels * 129 * (2 * ry + 1));
                sheet_draw(&pen, &shape, FILL_EVEN_ODD, unshifted);
                assert_ellipse(&pen, &shape);
                assert_connected(&pen, rx, ry);
            }
        }
    }
    sheet_destroy(&pen);
}

static void circles_to_200_are_the_same_in_bands(void **state)
{
    (void)state;
    struct pen pen = sheet_create(401, 401);
    for (int32_t radius = 65; radius <= 200; radius++) {
        struct shape shape = {SHAPE_ELLIPSE, radius % 3 != 0,
                              .ellipse = {radius, radius, radius, radius}};
        pen.paint.color = radius % 3 == 1 ? 0x64646464 : WHITE;
        sheet_clear(&pen, 0);
        struct pen band = pen;
        for (int32_t y = 0; y < 401; y += 50) {
            band.clip = box_intersect(box_at(0, y, 401, 50), pen.clip);
            sheet_draw(&band, &shape, FILL_EVEN_ODD, unshifted);
        }
        assert_ellipse(&pen, &shape);
    }
    sheet_destroy(&pen);
}

/* The tallest that the fixed-point paths take, and just beyond, seen where they have drifted most.
 */
static void long_lines_and_tall_slivers_do_not_drift(void **state)
{
    (void)state;
    struct pen pen = sheet_create(64, 16);
    uint64_t seed = 9;
    for (int trial = 0; trial < 1000; trial++) {
        int32_t height = random_between(&seed, 32760, 32775), x = random_between(&seed, 0, 63);
        struct point points[] = {{x, 15 - height}, {random_between(&seed, 0, 63), 15}, {63, 15}};
        struct shape shape = {SHAPE_POLYGON, trial % 2, .list = {points, 3}};
        if (!shape.fill)
            points[0].x = random_between(&seed, -height, height);
        sheet_clear(&pen, 0);
        sheet_draw(&pen, &shape, FILL_EVEN_ODD, unshifted);
        for (int32_t i = 0; i < 64 * 16; i++)
            assert_int_equal(pen.pixels[i] != 0,
                             reference_has(&shape, FILL_EVEN_ODD, i % 64, i / 64));
    }
    sheet_destroy(&pen);
}

static void large_ellipses_do_not_overflow(void **state)
{
    (void)state;
    static const struct point radii[] = {{1024, 1024}, {1024, 1023}, {8191, 9}, {9, 8191}};
    for (size_t i = 0; i < LENGTH(radii); i++) {
        int32_t rx = radii[i].x, ry = radii[i].y;
        struct shape shape = {.kind = SHAPE_ELLIPSE, .ellipse = {rx, ry, rx, ry}};
        struct pen pen = sheet_create(2 * rx + 1, 2 * ry + 1);
        sheet_draw(&pen, &shape, FILL_EVEN_ODD, unshifted);
        assert_ellipse(&pen, &shape);
        sheet_destroy(&pen);
    }

    /* At the greatest radii the curve leaves its tip's row 181 columns on, at sqrt(32767). */
    struct pen pen = sheet_create(400, 3);
    exact_ellipse(&pen, (struct point){200, 32766}, 32767, 32766, true);
    pen.clip.y1 = 1;
    assert_int_equal(sheet_count(&pen, WHITE), 2 * 181 + 1);
    sheet_destroy(&pen);
}

/* Stepping along these would take hours. */
static void far_ends_cost_only_their_visible_part(void **state)
{
    (void)state;
    enum {
        COUNT = 200000
    };
    static struct point points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = i % 2 ? (struct point){FAR, FAR} : (struct point){-FAR, -FAR};
    struct pen pen = sheet_create(8, 8);
    exact_polyline(&pen, points, COUNT, false, unshifted);
    assert_int_equal(sheet_count(&pen, WHITE), 8);
    for (int i = 0; i < 8; i++)
        assert_int_equal(sheet_at(&pen, i, i), WHITE);

    sheet_clear(&pen, 0);
    points[COUNT - 2] = (struct point){FAR, -FAR};
    struct shape shape = {.kind = SHAPE_POLYGON, .fill = true, .list = {points, COUNT - 1}};
    sheet_draw(&pen, &shape, FILL_EVEN_ODD, unshifted);
    assert_int_equal(sheet_count(&pen, WHITE), 8 * 9 / 2);
    sheet_destroy(&pen);
}

static void assert_alpha_changes_no_pixel(const struct shape *shape, int32_t width, int32_t height)
{
    struct pen opaque = sheet_create(width, height), faint = sheet_create(width, height);
    sheet_clear(&faint, WHITE);
    faint.paint.color = 0x64000000;
    sheet_draw(&opaque, shape, FILL_NON_ZERO, unshifted);
    sheet_draw(&faint, shape, FILL_NON_ZERO, unshifted);
    assert_true(sheet_count(&opaque, WHITE) > 0);
    for (int32_t i = 0; i < width * height; i++) {
        if (faint.pixels[i] != (opaque.pixels[i] ? 0xff9b9b9b : WHITE))
            fail_msg("shape %d has %08x at pixel %d", shape->kind, faint.pixels[i], i);
    }
    sheet_destroy(&opaque);
    sheet_destroy(&faint);
}

static void translucent_shapes_have_two_colours(void **state)
{
    (void)state;
    static const struct point star[] = {{20, 0}, {32, 39}, {0, 14}, {39, 14}, {8, 39}, {20, 0}};
    static const struct arc arc = {20, 20, 15, -30, 250};
    struct shape shapes[] = {
        {.kind = SHAPE_PIXELS, .list = {star, 6}},
        {.kind = SHAPE_LINE, .line = {{1, 2}, {30, 9}}},
        {.kind = SHAPE_POLYLINE, .list = {star, 6}},
        {.kind = SHAPE_POLYGON, .list = {star, 5}},
        {.kind = SHAPE_RECT, .rect = {2, 2, 30, 20, 0}},
        {.kind = SHAPE_RECT, .rect = {2, 2, 30, 21, 99}},
        {.kind = SHAPE_ELLIPSE, .ellipse = {20, 20, 17, 17}},
        {.kind = SHAPE_ELLIPSE, .ellipse = {20, 20, 19, 1}},
        {.kind = SHAPE_ARC, .arc = &arc},
    };
    for (size_t i = 0; i < 2 * LENGTH(shapes); i++) {
        shapes[i / 2].fill = i % 2;
        assert_alpha_changes_no_pixel(&shapes[i / 2], 40, 40);
    }
}

/* The walk is wide enough to need several strips of bits; the tangle has a million edges on the
 * same few rows, which a sort by insertion alone would never finish. */
static void a_million_vertices_touch_each_pixel_once(void **state)
{
    (void)state;
    enum {
        COUNT = 1000000
    };
    static struct point points[COUNT];
    uint64_t seed = 5;
    for (int i = 0; i < COUNT; i++)
        points[i] = (struct point){i / 128, abs(i % 600 - 300) + random_between(&seed, -2, 2)};
    struct shape shape = {.kind = SHAPE_POLYLINE, .list = {points, COUNT}};
    assert_alpha_changes_no_pixel(&shape, 7600, 290);

    for (int i = 0; i < COUNT; i++)
        points[i] = (struct point){random_between(&seed, 0, 999), i % 2 * 4};
    shape = (struct shape){.kind = SHAPE_POLYGON, .fill = true, .list = {points, COUNT}};
    assert_alpha_changes_no_pixel(&shape, 1000, 4);
}

static void triangles_that_share_an_edge_leave_no_gap_and_no_overlap(void **state)
{
    (void)state;
    struct pen pen = sheet_create(40, 30);
    pen.paint.color = 0x64000000;
    struct point corners[] = {{0, 0}, {40, 0}, {40, 30}, {0, 30}};
    for (int32_t hub = 0; hub < 41 * 31; hub++) {
        sheet_clear(&pen, 0);
        for (int i = 0; i < 4; i++) {
            struct point triangle[] = {{hub % 41, hub / 41}, corners[i], corners[(i + 1) % 4]};
            exact_fill_polygon(&pen, triangle, 3, FILL_EVEN_ODD, unshifted);
        }
        assert_int_equal(sheet_count(&pen, 0x64000000), 40 * 30);
    }
    sheet_destroy(&pen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_example_is_the_same_both_ways),
        cmocka_unit_test(shaded_line_has_its_own_colour_at_each_end),
        cmocka_unit_test(circle_example),
        cmocka_unit_test(ellipse_example),
        cmocka_unit_test(ellipses_to_64_are_symmetric_connected_and_reach_their_tips),
        cmocka_unit_test(circles_to_200_are_the_same_in_bands),
        cmocka_unit_test(long_lines_and_tall_slivers_do_not_drift),
        cmocka_unit_test(large_ellipses_do_not_overflow),
        cmocka_unit_test(far_ends_cost_only_their_visible_part),
        cmocka_unit_test(translucent_shapes_have_two_colours),
        cmocka_unit_test(a_million_vertices_touch_each_pixel_once),
        cmocka_unit_test(triangles_that_share_an_edge_leave_no_gap_and_no_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
