/* Filled shapes against a reference that cuts each row of pixels into 512 thin lines. */
#include "sample.h"

#include <math.h>
#include <stdlib.h>

enum {
    SIDE = 72,
    LINES = 512,
    TOLERANCE = 3
};

/* Where the line at height y enters and leaves the shape, in order. Returns how many there are. */
typedef int crossings_function(const struct sample *sample, double y, double *xs);

static int worst_error(const struct pen *pen, struct sample *sample, crossings_function *crossings)
{
    double worst = 0;
    sample_show(pen, sample);
    for (int y = 0; y < SIDE; y++) {
        double steps[SIDE + 2] = {0}, xs[SAMPLE_POINTS], area = 0;
        for (int line = 0; line < LINES; line++) {
            int count = crossings(sample, y + (line + 0.5) / LINES, xs);
            for (int i = 0; i < count; i++) {
                double x = xs[i] < 0 ? 0 : xs[i] > SIDE ? SIDE : xs[i], sign = i % 2 ? -1 : 1;
                steps[(int)x] += sign * ((int)x + 1 - x);
                steps[(int)x + 1] += sign * (x - (int)x);
            }
        }
        for (int x = 0; x < SIDE; x++) {
            area += steps[x];
            worst = fmax(worst, fabs(area * 255 / LINES - level_at(pen, x, y)));
        }
    }
    return (int)ceil(worst);
}

static struct vec vertex(const struct sample *sample, uint32_t index)
{
    struct point point = sample->points[index % sample->shape.list.count];
    return matrix_apply(&sample->style.matrix, (struct vec){point.x + 0.5, point.y + 0.5});
}

static int polygon_crossings(const struct sample *sample, double y, double *xs)
{
    int count = 0;
    for (uint32_t i = 0; i < sample->shape.list.count; i++) {
        struct vec a = vertex(sample, i), b = vertex(sample, i + 1);
        if ((a.y <= y) == (b.y <= y))
            continue;
        double x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        int at = count++;
        for (; at > 0 && xs[at - 1] > x; at--)
            xs[at] = xs[at - 1];
        xs[at] = x;
    }
    return count;
}

/* Solves for where the line, taken back through the transform, meets the ellipse. */
static int oval_crossings(const struct sample *sample, double grow, double y, double *xs)
{
    struct matrix back = MATRIX_IDENTITY;
    assert_true(matrix_invert(&sample->style.matrix, &back));
    double rx = sample->shape.ellipse.rx + grow, ry = sample->shape.ellipse.ry + grow;
    struct vec at = matrix_apply(&back, (struct vec){0, y});
    double u = (at.x - sample->shape.ellipse.cx - 0.5) / rx, du = back.xx / rx;
    double v = (at.y - sample->shape.ellipse.cy - 0.5) / ry, dv = back.yx / ry;
    double a = du * du + dv * dv, b = u * du + v * dv, room = b * b - a * (u * u + v * v - 1);
    if (rx <= 0 || room <= 0)
        return 0;
    xs[0] = (-b - sqrt(room)) / a;
    xs[1] = (-b + sqrt(room)) / a;
    return 2;
}

static int ellipse_crossings(const struct sample *sample, double y, double *xs)
{
    return oval_crossings(sample, 0.5, y, xs);
}

static int ring_crossings(const struct sample *sample, double y, double *xs)
{
    if (!oval_crossings(sample, sample->style.width / 2, y, xs))
        return 0;
    xs[3] = xs[1];
    return 2 + oval_crossings(sample, -sample->style.width / 2, y, xs + 1);
}

static int inset_rect_crossings(const struct shape *shape, double inset, double y, double *xs)
{
    double width = shape->rect.width, height = shape->rect.height;
    double radius = fmin(shape->rect.radius, floor((fmin(width, height) - 1) / 2)) + 0.5;
    radius = fmax(radius - inset, 0);
    double depth = fmin(y - shape->rect.y, shape->rect.y + height - y) - inset;
    if (depth <= 0 || width <= 2 * inset)
        return 0;
    if (depth < radius)
        inset += radius - sqrt(depth * (2 * radius - depth));
    xs[0] = shape->rect.x + inset;
    xs[1] = shape->rect.x + width - inset;
    return 2;
}

static int rect_crossings(const struct sample *sample, double y, double *xs)
{
    if (!inset_rect_crossings(&sample->shape, 0, y, xs))
        return 0;
    xs[3] = xs[1];
    return sample->shape.fill
               ? 2
               : 2 + inset_rect_crossings(&sample->shape, sample->style.width, y, xs + 1);
}

static void simple_polygons_have_their_area(void **state)
{
    uint64_t seed = 1;
    for (int round = 0; round < 120; round++) {
        struct sample sample;
        sample_init(&sample, SHAPE_POLYGON, true, 1);
        /* Vertices in order round a centre make a polygon that does not cross itself. */
        int count = random_between(&seed, 4, round % 8 ? 9 : 36);
        double scale = round % 5 ? 1 : 300;
        for (int i = 0; i < count; i++) {
            double angle = (i + random_real(&seed, 0, 0.5)) * 2 * M_PI / count;
            double radius = random_real(&seed, 16, 48) * (i % 2 ? scale : 1);
            sample_add_point(&sample, (int32_t)lround(36 + radius * cos(angle)),
                             (int32_t)lround(36 + radius * sin(angle)));
        }
        sample.style.fill_rule = round % 2;
        if (round % 3 == 0)
            sample_random_matrix(&sample, &seed, SIDE);
        assert_in_range(worst_error(*state, &sample, polygon_crossings), 0, TOLERANCE);
    }
}

static void nearly_level_edges_keep_their_area(void **state)
{
    for (int32_t length = 50; length < 8000000; length *= 3) {
        struct sample sample;
        sample_init(&sample, SHAPE_POLYGON, true, 1);
        sample_add_point(&sample, -length, 10);
        sample_add_point(&sample, length / 2, 11);
        sample_add_point(&sample, 30, length);
        assert_in_range(worst_error(*state, &sample, polygon_crossings), 0, TOLERANCE);
    }
}

static void ellipses_have_their_area(void **state)
{
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        struct sample sample;
        sample_init(&sample, SHAPE_ELLIPSE, true, 1);
        int32_t rx = round < 40 ? round : random_between(&seed, 0, 40);
        int32_t ry = round < 40 ? round : random_between(&seed, 0, round % 2 ? 4 : 40);
        sample.shape.ellipse = (typeof(sample.shape.ellipse)){36, 33, rx, ry};
        if (round >= 120)
            sample_random_matrix(&sample, &seed, SIDE);
        assert_in_range(worst_error(*state, &sample, ellipse_crossings), 0, TOLERANCE);
    }
}

static void the_largest_ellipses_have_their_area(void **state)
{
    static const int32_t cases[][4] = {
        {36, 32790, 32767, 32767}, {23200, 23200, 32767, 32767}, {-32730, 30, 32767, 32767},
        {700, 790, 1024, 1024},    {1450, 1450, 1999, 1999},     {50, 2030, 1999, 1999},
        {32800, 36, 32767, 20},    {36, -32720, 9, 32767},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct sample sample;
        sample_init(&sample, SHAPE_ELLIPSE, true, 1);
        sample.shape.ellipse =
            (typeof(sample.shape.ellipse)){cases[i][0], cases[i][1], cases[i][2], cases[i][3]};
        assert_in_range(worst_error(*state, &sample, ellipse_crossings), 0, TOLERANCE);
        assert_in_range(sheet_count(*state, 0), 1, SIDE * SIDE - 1);
    }
}

/* Among them are strokes as wide as the radius and wider. */
static void rings_have_their_area(void **state)
{
    uint64_t seed = 3;
    for (int round = 0; round < 100; round++) {
        struct sample sample;
        sample_init(&sample, SHAPE_ELLIPSE, false, random_between(&seed, 1, 120) / 4.0);
        int32_t radius = random_between(&seed, 0, 24);
        sample.shape.ellipse = (typeof(sample.shape.ellipse)){30, 40, radius, radius};
        if (round % 2)
            sample_random_matrix(&sample, &seed, SIDE);
        assert_in_range(worst_error(*state, &sample, ring_crossings), 0, TOLERANCE);
    }
}

static void rounded_rects_have_their_area(void **state)
{
    uint64_t seed = 4;
    for (int round = 0; round < 200; round++) {
        struct sample sample;
        sample_init(&sample, SHAPE_RECT, round % 2, random_between(&seed, 1, 48) / 4.0);
        if (round >= 100) /* the straight sides of these are plain boxes */
            sample.style.width = ceil(sample.style.width);
        sample.shape.rect.x = random_between(&seed, -9, 20);
        sample.shape.rect.y = random_between(&seed, -9, 20);
        sample.shape.rect.width = random_between(&seed, 3, 70);
        sample.shape.rect.height = random_between(&seed, 3, 70);
        sample.shape.rect.radius = random_between(&seed, 1, 20);
        assert_in_range(worst_error(*state, &sample, rect_crossings), 0, TOLERANCE);
    }
}

static void circles_equal_their_mirror_images_and_reach_their_tips(void **state)
{
    (void)state;
    struct pen pen = sheet_create(131, 131);
    for (int32_t i = 0; i < 2 * 65; i++) {
        struct sample sample;
        int32_t radius = i / 2;
        sample_init(&sample, SHAPE_ELLIPSE, i % 2, 1);
        sample.shape.ellipse = (typeof(sample.shape.ellipse)){65, 65, radius, radius};
        sample_show(&pen, &sample);
        for (int32_t at = 0; at < 131 * 66; at++) {
            int32_t x = at % 131, y = at / 131;
            assert_true(level_at(&pen, x, y) == level_at(&pen, 130 - x, y) &&
                        level_at(&pen, x, y) == level_at(&pen, x, 130 - y));
        }
        assert_in_range(level_at(&pen, 65 + radius, 65), 200, 255);
        assert_in_range(level_at(&pen, 65, 65 + radius), 200, 255);
        assert_int_equal(level_at(&pen, 66 + radius, 65), 0);
    }
    sheet_destroy(&pen);
}

static void pies_add_up_to_the_circle(void **state)
{
    struct pen *whole = *state, part = sheet_create(SIDE, SIDE);
    static const double angles[] = {-70, -12.5, 90, 283, 290};
    int sums[SIDE * SIDE] = {0};
    struct sample sample;
    for (int i = 0; i < 4; i++) {
        sample_init(&sample, SHAPE_ARC, true, 1);
        sample.arc = (struct arc){36, 36, 30, angles[i + i % 2], angles[i + 1 - i % 2]};
        sample_show(&part, &sample);
        for (int at = 0; at < SIDE * SIDE; at++)
            sums[at] += level_at(&part, at % SIDE, at / SIDE);
        /* The second runs from just above 3 o'clock down to 6. */
        assert_int_equal(level_at(&part, 50, 50), i == 1 ? 255 : 0);
    }
    sample_init(&sample, SHAPE_ELLIPSE, true, 1);
    sample.shape.ellipse = (typeof(sample.shape.ellipse)){36, 36, 30, 30};
    sample_show(whole, &sample);
    for (int at = 0; at < SIDE * SIDE; at++)
        assert_in_range(abs(sums[at] - level_at(whole, at % SIDE, at / SIDE)), 0, TOLERANCE);
    sheet_destroy(&part);
}

/* As a path through the pixels' centres, a polygon goes to the smooth rasteriser. */
static void sampled_paths_equal_exact_polygons(void **state)
{
    struct pen exact = sheet_create(SIDE, SIDE);
    uint64_t seed = 5;
    for (int round = 0; round < 300; round++) {
        struct sample polygon, path;
        sample_init(&polygon, SHAPE_POLYGON, true, 1);
        sample_init(&path, SHAPE_PATH, true, 1);
        for (int i = 0; i < 3 + round % 9; i++) {
            int32_t x = random_between(&seed, -20, 90), y = random_between(&seed, -20, 90);
            sample_add_point(&polygon, x, y);
            sample_add_verb(&path, i ? PATH_LINE : PATH_MOVE, (double[]){x + 0.5, y + 0.5});
        }
        polygon.style.antialias = path.style.antialias = false;
        polygon.style.fill_rule = path.style.fill_rule = round % 2;
        sample_show(&exact, &polygon);
        sample_show(*state, &path);
        assert_int_equal(sheets_differ_by(&exact, *state), 0);
    }
    sheet_destroy(&exact);
}

static void scaled_pixels_and_rects_are_crisp_blocks(void **state)
{
    struct pen *pen = *state;
    struct sample sample;
    sample_init(&sample, SHAPE_PIXELS, false, 1);
    sample.style.matrix = (struct matrix){4, 0, 0, 3, 0, 0};
    sample_add_point(&sample, 2, 1);
    sample_add_point(&sample, 3, 1);
    sample_add_point(&sample, 2, 1);
    sample_show(pen, &sample);
    assert_int_equal(sheet_count(pen, WHITE), 24);
    assert_int_equal(sheet_count(pen, 0), SIDE * SIDE - 24);
    assert_true(level_at(pen, 8, 3) && level_at(pen, 15, 5));

    sample_init(&sample, SHAPE_RECT, false, 2);
    sample.style.matrix = (struct matrix){0, 2, -2, 0, 40, 0};
    sample.shape.rect = (typeof(sample.shape.rect)){0, 0, 10, 20, 0};
    sample_show(pen, &sample);
    assert_int_equal(sheet_count(pen, WHITE), 40 * 20 - 32 * 12);
    assert_int_equal(sheet_count(pen, 0), SIDE * SIDE - (40 * 20 - 32 * 12));
    assert_true(level_at(pen, 0, 0) && level_at(pen, 39, 19));
}

static void shaded_shapes_have_the_colours_of_their_exact_twins(void **state)
{
    struct pen *smooth = *state, exact = sheet_create(SIDE, SIDE);
    for (int kind = 0; kind < 3; kind++) {
        struct sample sample;
        sample_init(&sample, kind ? SHAPE_SHADED_TRIANGLE : SHAPE_SHADED_LINE, kind == 2, 5);
        sample.shaded = (struct shaded_points){{{5, 8}, {66, 20}, {20, 68}},
                                               {0xffff0000, 0xff00ff40, 0xff0000ff}};
        sample_show(smooth, &sample);
        sample.style.antialias = false;
        sample.style.width = 1;
        sample_show(&exact, &sample);
        int compared = 0;
        for (int at = 0; at < SIDE * SIDE; at++) {
            if (exact.pixels[at] && smooth->pixels[at] >= 0xff000000)
                compared++;
            else
                exact.pixels[at] = smooth->pixels[at];
        }
        assert_true(compared > 55);
        assert_in_range(sheets_differ_by(&exact, smooth), 0, kind == 2 ? 1 : 2);
    }
    sheet_destroy(&exact);
}

static int set_up(void **state)
{
    static struct pen pen;
    pen = sheet_create(SIDE, SIDE);
    *state = &pen;
    return 0;
}

static int tear_down(void **state)
{
    sheet_destroy(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simple_polygons_have_their_area),
        cmocka_unit_test(nearly_level_edges_keep_their_area),
        cmocka_unit_test(ellipses_have_their_area),
        cmocka_unit_test(the_largest_ellipses_have_their_area),
        cmocka_unit_test(rings_have_their_area),
        cmocka_unit_test(rounded_rects_have_their_area),
        cmocka_unit_test(circles_equal_their_mirror_images_and_reach_their_tips),
        cmocka_unit_test(pies_add_up_to_the_circle),
        cmocka_unit_test(sampled_paths_equal_exact_polygons),
        cmocka_unit_test(scaled_pixels_and_rects_are_crisp_blocks),
        cmocka_unit_test(shaded_shapes_have_the_colours_of_their_exact_twins),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
