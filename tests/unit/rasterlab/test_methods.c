/* Properties of the methods over many figures. The worked examples are in tests/e2e. */
#include <stdlib.h>
#include <string.h>

#include "result.h"
#include "unit.h"

static struct result run(const struct figure *figure, const char *name)
{
    const struct method *method = figure->family->methods;
    while (strcmp(method->name, name) != 0)
        method++;
    struct result result;
    assert_true(result_init(&result, figure, method, NULL));
    return result;
}

static size_t difference(const struct figure *figure, const char *first, const char *second)
{
    struct result a = run(figure, first), b = run(figure, second);
    size_t count = result_difference(&a, &b);
    result_finish(&a);
    result_finish(&b);
    return count;
}

/* The measures, with the cells already freed. */
static struct result measure(const struct figure *figure, const char *name)
{
    struct result result = run(figure, name);
    assert_true(result_measure(&result, figure));
    struct result measures = result;
    measures.cells = NULL;
    result_finish(&result);
    return measures;
}

static struct figure random_figure(uint64_t *seed, const struct family *family, int count)
{
    struct figure figure = {.family = family, .count = count};
    for (int i = 0; i < count; i++) {
        figure.points[i].x = random_between(seed, -20, 20);
        figure.points[i].y = random_between(seed, -20, 20);
    }
    return figure;
}

static void lines_have_a_pixel_for_each_step(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        struct figure line = random_figure(&seed, &line_family, 2);
        int dx = abs(line.points[1].x - line.points[0].x),
            dy = abs(line.points[1].y - line.points[0].y);
        for (int i = 0; i < line_family.method_count; i++) {
            struct result result = run(&line, line_family.methods[i].name);
            bool analytic = i == 0;
            assert_int_equal(result.count, 1 + (dx > dy || (analytic && dx > 0) ? dx : dy));
            assert_int_equal(result.repeats, 0);
            for (size_t j = 0; j < result.count; j++)
                assert_true(line_family.distance(&line, result.cells[j].at) <= 0.5);
            result_finish(&result);
        }
    }
}

static void both_integer_circles_are_the_round_ellipse(void **state)
{
    (void)state;
    for (int r = 0; r <= 200; r++) {
        int radius = r < 200 ? r : FIGURE_RADIUS_MAX;
        struct figure figure = {.family = &circle_family, .count = 1, .rx = radius, .ry = radius};
        assert_int_equal(difference(&figure, "midpoint", "bresenham"), 0);
        struct result circle = run(&figure, "midpoint");
        figure.family = &ellipse_family;
        struct result ellipse = run(&figure, "exact");
        assert_int_equal(result_difference(&circle, &ellipse), 0);
        assert_int_equal(circle.repeats + ellipse.repeats, 0);
        result_finish(&circle);
        result_finish(&ellipse);
    }
}

static void circles_have_their_known_faults(void **state)
{
    (void)state;
    struct figure circle = {.family = &circle_family, .count = 1, .rx = 10, .ry = 10, .step = 1};
    assert_int_equal(measure(&circle, "explicit").gaps, 8); /* (8,6) | (9,4) | (10,0), four times */
    struct result small = measure(&circle, "parametric");
    assert_int_equal(small.count + small.repeats, 360);
    assert_int_equal(small.gaps, 0);

    circle.rx = circle.ry = 200;
    assert_int_equal(measure(&circle, "parametric").gaps, 360);
    assert_int_equal(measure(&circle, "polyline").gaps, 0);
    assert_true(measure(&circle, "incremental").distance < M_SQRT1_2);
    assert_true(measure(&circle, "midpoint").distance < 0.5);

    circle.step = 90;
    struct result diamond = measure(&circle, "polyline");
    assert_int_equal(diamond.repeats, 4);
    assert_true(fabs(diamond.distance - (200 - 200 * M_SQRT1_2)) < 1e-9);
}

static void no_circle_is_broken_by_an_eight_way_method(void **state)
{
    (void)state;
    for (int r = 0; r <= 24; r++) {
        struct figure circle = {.family = &circle_family, .count = 1, .rx = r, .ry = r};
        assert_int_equal(measure(&circle, "incremental").gaps, 0);
        assert_int_equal(measure(&circle, "midpoint").gaps, 0);
    }
}

static void ellipse_by_definition(const struct figure *figure, struct plot *plot)
{
    double a = figure->rx, b = figure->ry;
    for (int x = 0; x <= a; x++)
        plot_four_ways(plot, figure->points[0], x, a ? nearest(b * sqrt(1 - x / a * x / a)) : 0);
    for (int y = 0; y <= b; y++)
        plot_four_ways(plot, figure->points[0], b ? nearest(a * sqrt(1 - y / b * y / b)) : 0, y);
}

static void check_exact_ellipse(int rx, int ry)
{
    static const struct method definition = {.run = ellipse_by_definition};
    struct figure figure = {.family = &ellipse_family, .count = 1, .rx = rx, .ry = ry};
    struct result exact = run(&figure, "exact"), expected;
    assert_true(result_init(&expected, &figure, &definition, NULL));
    assert_int_equal(result_difference(&exact, &expected), 0);
    assert_int_equal(exact.repeats, 0);
    result_finish(&exact);
    result_finish(&expected);
}

static void the_exact_ellipse_has_the_nearest_pixels(void **state)
{
    (void)state;
    for (int i = 0; i < 65 * 65; i++)
        check_exact_ellipse(i % 65, i / 65);
    check_exact_ellipse(FIGURE_RADIUS_MAX, 1);
    check_exact_ellipse(1024, FIGURE_RADIUS_MAX);
}

static void the_textbook_ellipse_has_its_known_faults(void **state)
{
    (void)state;
    int different = 0, blunt = 0;
    for (int i = 0; i < 64 * 64; i++) {
        struct figure figure = {
            .family = &ellipse_family, .count = 1, .rx = i % 64 + 1, .ry = i / 64 + 1};
        struct result result = run(&figure, "textbook");
        int tip = 0;
        for (size_t j = 0; j < result.count; j++)
            tip = (int)fmax(tip, result.cells[j].at.x);
        if (figure.rx == 40 && figure.ry == 1)
            assert_int_equal(tip, 35);
        blunt += tip < figure.rx;
        different += difference(&figure, "textbook", "exact") > 0;
        result_finish(&result);
    }
    assert_int_equal(different, 207);
    assert_int_equal(blunt, 103);
}

static void distance_from_an_ellipse_is_to_its_nearest_point(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 100; round++) {
        struct figure figure = random_figure(&seed, &ellipse_family, 1);
        figure.rx = round % 10 * 3;
        figure.ry = round / 10 * 3;
        double least = INFINITY;
        for (int i = 0; i < 6284; i++)
            least = fmin(least, hypot(figure.points[0].x + figure.rx * cos(i / 1000.0),
                                      figure.points[0].y + figure.ry * sin(i / 1000.0)));
        assert_true(fabs(ellipse_family.distance(&figure, (struct pixel){0, 0}) - least) < 0.02);
    }
}

static void the_polygon_methods_agree(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 400; round++) {
        struct figure polygon = random_figure(&seed, &polygon_family, 3 + round % 9);
        polygon.non_zero = round & 1;
        assert_int_equal(difference(&polygon, "scanline", "parity"), 0);
        assert_int_equal(difference(&polygon, "active-edge", "parity"), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_have_a_pixel_for_each_step),
        cmocka_unit_test(both_integer_circles_are_the_round_ellipse),
        cmocka_unit_test(circles_have_their_known_faults),
        cmocka_unit_test(no_circle_is_broken_by_an_eight_way_method),
        cmocka_unit_test(the_exact_ellipse_has_the_nearest_pixels),
        cmocka_unit_test(the_textbook_ellipse_has_its_known_faults),
        cmocka_unit_test(distance_from_an_ellipse_is_to_its_nearest_point),
        cmocka_unit_test(the_polygon_methods_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
