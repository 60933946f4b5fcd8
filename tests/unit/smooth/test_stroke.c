/* Strokes against plain geometry: which pixels must be covered, and which must not. */
#include "sample.h"

#include <stdlib.h>

#include "raster/smooth/vec.h"

enum {
    SIDE = 64,
    CURVE_STEPS = 160
};

static double distance_to_segment(struct vec point, struct vec from, struct vec to)
{
    struct vec along = vec_sub(to, from);
    double part = clamp(vec_dot(vec_sub(point, from), along) / vec_dot(along, along), 0, 1);
    return vec_length(vec_sub(point, vec_step(from, along, part)));
}

/* With round caps and joins, a stroke is all that lies within half its width of the line. */
static void check_by_distance(const struct pen *pen, struct sample *sample, const struct vec *line,
                              int count)
{
    sample->style.cap = CAP_ROUND;
    sample->style.join = JOIN_ROUND;
    sample_show(pen, sample);
    double half = sample->style.width / 2, doubt = sample->style.antialias ? 0.75 : 0.05;
    for (int at = 0; at < SIDE * SIDE; at++) {
        int x = at % SIDE, y = at / SIDE, level = level_at(pen, x, y);
        double distance = INFINITY;
        for (int i = 1; i < count; i++)
            distance =
                lesser(distance_to_segment((struct vec){x + 0.5, y + 0.5}, line[i - 1], line[i]),
                       distance);
        if ((distance < half - doubt && level != 255) || (distance > half + doubt && level != 0))
            fail_msg("(%d, %d) is %g from a line of width %g and has %d", x, y, distance, 2 * half,
                     level);
    }
}

static void wide_polylines_have_no_notches_or_pinholes(void **state)
{
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        struct sample sample;
        struct vec line[SAMPLE_POINTS];
        bool closed = round % 2;
        int count = random_between(&seed, 1, 7), spread = random_between(&seed, 1, 28);
        sample_init(&sample, closed ? SHAPE_POLYGON : SHAPE_POLYLINE, false,
                    random_real(&seed, 1.5, 30));
        sample.style.antialias = round % 3;
        for (int i = 0; i < count; i++) {
            int32_t x = 32 + random_between(&seed, -spread, spread);
            sample_add_point(&sample, x, 32 + random_between(&seed, -spread, spread));
            line[i] = (struct vec){x + 0.5, sample.points[i].y + 0.5};
        }
        line[count] = line[closed ? 0 : count - 1];
        check_by_distance(*state, &sample, line, count + 1);
    }
}

/* Whole numbers from a small range make loops, cusps and control points that coincide. */
static void wide_curves_have_no_notches_or_pinholes(void **state)
{
    uint64_t seed = 2;
    for (int round = 0; round < 60; round++) {
        struct sample sample;
        struct vec line[CURVE_STEPS + 1];
        double n[8];
        for (int i = 0; i < 8; i++)
            n[i] = 16 + 16 * random_between(&seed, 0, 2) + (round % 2) * random_real(&seed, 0, 4);
        sample_init(&sample, SHAPE_PATH, false, random_real(&seed, 1.5, 30));
        sample.style.antialias = round % 3;
        sample_add_verb(&sample, PATH_MOVE, n);
        sample_add_verb(&sample, PATH_CUBIC, n + 2);
        for (int i = 0; i <= CURVE_STEPS; i++) {
            double t = (double)i / CURVE_STEPS, s = 1 - t;
            double w[] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
            line[i] = (struct vec){w[0] * n[0] + w[1] * n[2] + w[2] * n[4] + w[3] * n[6],
                                   w[0] * n[1] + w[1] * n[3] + w[2] * n[5] + w[3] * n[7]};
        }
        check_by_distance(*state, &sample, line, CURVE_STEPS + 1);
    }
}

static void every_join_keeps_each_segment_its_full_width(void **state)
{
    uint64_t seed = 3;
    for (int round = 0; round < 300; round++) {
        struct sample sample;
        sample_init(&sample, round % 2 ? SHAPE_POLYGON : SHAPE_POLYLINE, false,
                    random_real(&seed, 3, 24));
        sample.style.join = round % 3;
        for (int i = 0, spread = random_between(&seed, 3, 28); i < 3 + round % 4; i++) {
            int32_t x = 32 + random_between(&seed, -spread, spread);
            sample_add_point(&sample, x, 32 + random_between(&seed, -spread, spread));
        }
        sample_show(*state, &sample);
        for (uint32_t i = 1; i < sample.shape.list.count; i++) {
            struct point a = sample.points[i - 1], b = sample.points[i];
            struct vec along = {b.x - a.x, b.y - a.y}, heading = vec_unit(along, along);
            for (int at = 0; at < SIDE * SIDE; at++) {
                int x = at % SIDE, y = at / SIDE;
                struct vec offset = {x - a.x, y - a.y};
                double ahead = vec_dot(offset, heading), aside = fabs(vec_cross(offset, heading));
                if (ahead > 0.72 && ahead < vec_length(along) - 0.72 &&
                    aside < sample.style.width / 2 - 0.72)
                    assert_int_equal(level_at(*state, x, y), 255);
            }
        }
    }
}

static void overlaps_are_blended_once(void **state)
{
    struct pen pen = *(struct pen *)*state;
    pen.paint.color = 0x64646464;
    uint64_t seed = 4;
    for (int round = 0; round < 400; round++) {
        struct sample sample;
        sample_random(&sample, &seed, 0, SIDE);
        if (sample.shape.kind == SHAPE_SHADED_LINE || sample.shape.kind == SHAPE_SHADED_TRIANGLE)
            continue;
        sample_show(&pen, &sample);
        for (int at = 0; at < SIDE * SIDE; at++) {
            int level = level_at(&pen, at % SIDE, at / SIDE);
            assert_true(level == 0 || level == 100 || (sample.style.antialias && level < 100));
        }
    }
}

/* Checks that row y has just the pixels marked '#', from column 0, and none in part. */
static void check_row(const struct pen *pen, int32_t y, const char *expected)
{
    char row[SIDE + 1] = {0};
    for (int32_t x = 0; expected[x]; x++)
        row[x] = level_at(pen, x, y) == 255 ? '#' : level_at(pen, x, y) ? '+' : '.';
    assert_string_equal(row, expected);
}

static void upright_lines_cover_the_pixels_of_their_exact_twins(void **state)
{
    struct pen exact = sheet_create(SIDE, SIDE);
    static const struct point ends[] = {{40, 9}, {9, 40}, {2, 9}, {9, 2}, {9, 9}};
    for (int i = 0; i < 5 * 4; i++) {
        struct sample sample;
        sample_init(&sample, i % 2 ? SHAPE_LINE : SHAPE_POLYLINE, false, 1);
        sample.style.cap = i % 4 < 2 ? CAP_BUTT : CAP_SQUARE;
        if (i % 2) {
            sample.shape.line = (typeof(sample.shape.line)){{9, 9}, ends[i / 4]};
        } else {
            for (int n = 0; n < 4; n++)
                sample_add_point(&sample, n < 2 ? 9 : ends[i / 4].x, n < 2 ? 9 : ends[i / 4].y);
        }
        sample_show(*state, &sample);
        sample.style.antialias = false;
        sample_show(&exact, &sample);
        assert_int_equal(sheets_differ_by(&exact, *state), 0);
    }
    sheet_destroy(&exact);
}

static void whole_dashes_fall_on_whole_pixels(void **state)
{
    for (int antialias = 0; antialias < 2; antialias++) {
        struct sample sample;
        sample_init(&sample, SHAPE_LINE, false, 1);
        sample.style.antialias = antialias;
        sample.shape.line = (typeof(sample.shape.line)){{1, 2}, {17, 2}};
        sample_set_dashes(&sample, 3, 2);
        sample_show(*state, &sample);
        check_row(*state, 2, ".###..###..###..##..");

        sample.style.dash_offset = -1;
        sample.style.dash_count = 1;
        sample_show(*state, &sample);
        check_row(*state, 2, "..###...###...###...");

        sample_init(&sample, SHAPE_RECT, false, 2);
        sample.style.antialias = antialias;
        sample.shape.rect = (typeof(sample.shape.rect)){1, 1, 18, 12, 0};
        sample_set_dashes(&sample, 4, 3);
        sample_show(*state, &sample);
        check_row(*state, 0, "....................");
        check_row(*state, 2, ".####...####...####.");
    }
}

static void dashes_of_no_length_are_dots(void **state)
{
    struct sample sample;
    sample_init(&sample, SHAPE_LINE, false, 3);
    sample.shape.line = (typeof(sample.shape.line)){{2, 2}, {17, 2}};
    sample_set_dashes(&sample, 0, 5);
    sample_show(*state, &sample);
    assert_int_equal(sheet_count(*state, 0), SIDE * SIDE);
    sample.style.cap = CAP_SQUARE;
    sample_show(*state, &sample);
    check_row(*state, 1, ".###..###..###..###.");
}

static void wide_rects_grow_inwards(void **state)
{
    for (int width = 2; width < 9; width++) {
        struct sample sample;
        sample_init(&sample, SHAPE_RECT, false, width);
        sample.style.antialias = width % 2;
        sample.shape.rect = (typeof(sample.shape.rect)){3, 4, 20, 11, 0};
        sample_show(*state, &sample);
        int covered = 20 * 11 - (20 - 2 * width) * max32(11 - 2 * width, 0);
        assert_int_equal(sheet_count(*state, WHITE), covered);
        assert_int_equal(sheet_count(*state, 0), SIDE * SIDE - covered);
        assert_true(level_at(*state, 3, 4) && level_at(*state, 22, 14));
    }
}

static void wide_arcs_end_square_and_lie_on_their_ring(void **state)
{
    struct pen ring = sheet_create(SIDE, SIDE);
    struct sample sample;
    sample_init(&sample, SHAPE_ELLIPSE, false, 15);
    sample.shape.ellipse = (typeof(sample.shape.ellipse)){31, 31, 22, 22};
    sample_show(&ring, &sample);
    sample_init(&sample, SHAPE_ARC, false, 15);
    sample.arc = (struct arc){31, 31, 22, 180, 360};
    sample_show(*state, &sample);
    for (int at = 0; at < SIDE * SIDE; at++) {
        int x = at % SIDE, y = at / SIDE, whole = level_at(&ring, x, y);
        int expected = y < 31 ? whole : y == 31 ? whole / 2 : 0;
        assert_in_range(abs(level_at(*state, x, y) - expected), 0, y > 31 ? 0 : 5);
    }
    sheet_destroy(&ring);
}

/* How far a point is outside the stroke of an arc with round caps; negative inside. */
static double distance_from_arc(const struct sample *sample, struct vec point)
{
    const struct arc *arc = &sample->arc;
    struct vec at = vec_sub(point, (struct vec){arc->cx + 0.5, arc->cy + 0.5});
    double first = fmin(arc->from, arc->to) * M_PI / 180;
    double sweep = fabs(arc->to - arc->from) * M_PI / 180;
    double turn = fmod(atan2(at.y, at.x) - first + 8 * M_PI, 2 * M_PI);
    if (turn > sweep)
        turn = turn - sweep < 2 * M_PI - turn ? sweep : 0;
    struct vec nearest = {arc->radius * cos(first + turn), arc->radius * sin(first + turn)};
    return vec_length(vec_sub(at, nearest)) - sample->style.width / 2;
}

/* The reference takes the rim to be straight within each of 12 by 12 parts of a pixel. */
static double level_on_arc(const struct sample *sample, const struct matrix *back, int x, int y)
{
    const int parts = 12;
    double scale = sample->style.most_scale, sum = 0;
    double middle = distance_from_arc(sample, matrix_apply(back, (struct vec){x + 0.5, y + 0.5}));
    if (fabs(middle) * scale > 0.75)
        return middle < 0 ? 255 : 0;
    for (int i = 0; i < parts * parts; i++) {
        int column = i % parts, row = i / parts;
        struct vec at = {x + (column + 0.5) / parts, y + (row + 0.5) / parts};
        sum += clamp(0.5 - distance_from_arc(sample, matrix_apply(back, at)) * scale * parts, 0, 1);
    }
    return sum * 255 / (parts * parts);
}

static void arcs_with_round_caps_have_their_area(void **state)
{
    uint64_t seed = 9;
    for (int round = 0; round < 60; round++) {
        struct sample sample;
        int32_t radius = random_between(&seed, 3, 20);
        sample_init(&sample, SHAPE_ARC, false, random_real(&seed, 0.5, radius * 0.7));
        double from = random_real(&seed, -360, 360), sweep = random_real(&seed, -290, 290);
        double scale = round % 2 ? random_real(&seed, 0.6, 1.2) : 1, c = scale * cos(round);
        sample.arc = (struct arc){0, 0, radius, from, from + sweep};
        sample.style.cap = CAP_ROUND;
        sample.style.matrix =
            (struct matrix){c, scale * sin(round), -scale * sin(round), c, 32, 32};
        sample_show(*state, &sample);
        struct matrix back = MATRIX_IDENTITY;
        assert_true(matrix_invert(&sample.style.matrix, &back));
        for (int at = 0; at < SIDE * SIDE; at++) {
            int x = at % SIDE, y = at / SIDE;
            double expected = level_on_arc(&sample, &back, x, y);
            if (fabs(level_at(*state, x, y) - expected) > 4)
                fail_msg("round %d: (%d, %d) has %d, not %.1f", round, x, y, level_at(*state, x, y),
                         expected);
        }
    }
}

/* Translucent paint shows a pixel that is painted twice. */
static void check_round_arc(const struct pen *pen, struct sample *sample)
{
    const struct arc *arc = &sample->arc;
    sample->style.cap = CAP_ROUND;
    sample_show(pen, sample);
    for (int at = 0; at < SIDE * SIDE; at++) {
        int x = at % SIDE, y = at / SIDE;
        double expected =
            level_on_arc(sample, &MATRIX_IDENTITY, x, y) * (pen->paint.color >> 24) / 255;
        if (fabs(level_at(pen, x, y) - expected) > 4)
            fail_msg("radius %d, %g to %g degrees: (%d, %d) has %d, not %.1f", arc->radius,
                     arc->from, arc->to, x, y, level_at(pen, x, y), expected);
    }
}

/* These are drawn without chords. Each is seen through a window on one end, or on its middle. */
static void large_arcs_with_round_caps_have_their_area(void **state)
{
    struct pen pen = *(struct pen *)*state;
    uint64_t seed = 10;
    for (int round = 0; round < 300; round++) {
        struct sample sample;
        int32_t radius = random_between(&seed, 9, round % 4 ? 30 : 1950);
        sample_init(&sample, SHAPE_ARC, false, random_real(&seed, 8, fmin(2 * radius - 8, 50)));
        double from = random_real(&seed, -360, 360), sweep = random_real(&seed, -200, 200);
        double seen = (from + sweep * (round % 3) / 2) * M_PI / 180;
        sample.arc = (struct arc){32 - (int32_t)(radius * cos(seen)),
                                  32 - (int32_t)(radius * sin(seen)), radius, from, from + sweep};
        pen.paint.color = round % 7 ? WHITE : 0xc0c0c0c0;
        check_round_arc(&pen, &sample);
    }
}

/* The lines that divide the ring from its caps then run through the middles of pixels. */
static void arcs_that_end_on_an_axis_or_a_diagonal_have_no_seam(void **state)
{
    struct pen pen = *(struct pen *)*state;
    pen.paint.color = 0xc0c0c0c0;
    for (int i = 0; i < 8 * 7; i++) {
        struct sample sample;
        int from = i % 8 * 45, sweep = (1 + i / 8) * 45;
        sample_init(&sample, SHAPE_ARC, false, 9);
        sample.arc = (struct arc){32, 32, 20, from, from + sweep};
        check_round_arc(&pen, &sample);
    }
}

/* A line that doubles back has half a circle as its join. */
static void the_round_joins_of_thin_strokes_have_their_area(void **state)
{
    uint64_t seed = 11;
    for (int round = 0; round < 300; round++) {
        struct sample sample;
        double half = random_real(&seed, 0.25, 1.5), angle = random_real(&seed, 0, 2 * M_PI);
        struct vec tip = {random_real(&seed, 32, 33), random_real(&seed, 32, 33)};
        struct vec way = {cos(angle), sin(angle)}, start = vec_step(tip, way, -20);
        sample_init(&sample, SHAPE_PATH, false, 2 * half);
        sample.style.join = JOIN_ROUND;
        sample_add_verb(&sample, PATH_MOVE, (double[]){start.x, start.y});
        sample_add_verb(&sample, PATH_LINE, (double[]){tip.x, tip.y});
        sample_add_verb(&sample, PATH_LINE, (double[]){start.x, start.y});
        sample_show(*state, &sample);
        for (int at = 0; at < 25; at++) {
            int x = 30 + at % 5, y = 30 + at / 5, inside = 0;
            struct vec corner = vec_sub((struct vec){x, y}, tip);
            if (vec_dot(corner, way) + fmin(way.x, 0) + fmin(way.y, 0) < 0)
                continue; /* the two lines overlap in this pixel */
            for (int i = 0; i < 64 * 64; i++) {
                struct vec point = {(i % 64 + 0.5) / 64, ((i >> 6) + 0.5) / 64};
                inside += vec_length(vec_add(corner, point)) < half;
            }
            if (fabs(level_at(*state, x, y) - inside * 255.0 / (64 * 64)) > 3)
                fail_msg("round %d: (%d, %d) has %d, not %.1f", round, x, y, level_at(*state, x, y),
                         inside * 255.0 / (64 * 64));
        }
    }
}

static void shrunken_lines_stay_whole_without_antialiasing(void **state)
{
    struct sample sample;
    sample_init(&sample, SHAPE_LINE, false, 1);
    sample.style.antialias = false;
    sample.style.matrix = (struct matrix){0.1, 0, 0, 0.1, 0, 0};
    sample.shape.line = (typeof(sample.shape.line)){{0, 20}, {179, 20}};
    sample_show(*state, &sample);
    check_row(*state, 2, "##################..");
}

int main(void)
{
    struct pen pen = sheet_create(SIDE, SIDE);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(wide_polylines_have_no_notches_or_pinholes, &pen),
        cmocka_unit_test_prestate(wide_curves_have_no_notches_or_pinholes, &pen),
        cmocka_unit_test_prestate(every_join_keeps_each_segment_its_full_width, &pen),
        cmocka_unit_test_prestate(overlaps_are_blended_once, &pen),
        cmocka_unit_test_prestate(upright_lines_cover_the_pixels_of_their_exact_twins, &pen),
        cmocka_unit_test_prestate(whole_dashes_fall_on_whole_pixels, &pen),
        cmocka_unit_test_prestate(dashes_of_no_length_are_dots, &pen),
        cmocka_unit_test_prestate(wide_rects_grow_inwards, &pen),
        cmocka_unit_test_prestate(wide_arcs_end_square_and_lie_on_their_ring, &pen),
        cmocka_unit_test_prestate(large_arcs_with_round_caps_have_their_area, &pen),
        cmocka_unit_test_prestate(arcs_that_end_on_an_axis_or_a_diagonal_have_no_seam, &pen),
        cmocka_unit_test_prestate(the_round_joins_of_thin_strokes_have_their_area, &pen),
        cmocka_unit_test_prestate(arcs_with_round_caps_have_their_area, &pen),
        cmocka_unit_test_prestate(shrunken_lines_stay_whole_without_antialiasing, &pen),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    sheet_destroy(&pen);
    return failed;
}
