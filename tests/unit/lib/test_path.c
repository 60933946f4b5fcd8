#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "draw/path.h"
#include "support.h"

/* The path in absolute M, L, C and Z, with numbers to six digits. */
static void assert_reads_as(const char *data, const char *expected)
{
    static const int point_counts[] = {1, 1, 3, 0};
    struct path path = {0};
    struct failure failure;
    if (!path_parse(&path, data, &failure))
        fail_msg("%s: %s", data, failure.text);
    char text[1024] = "";
    int length = 0;
    const struct wire_vector *point = path.points;
    for (uint32_t i = 0; i < path.verb_count; i++) {
        length += sprintf(text + length, "%c", "MLCZ"[path.verbs[i]]);
        for (int j = 0; j < point_counts[path.verbs[i]]; j++, point++)
            length += sprintf(text + length, "%s%g,%g", j ? " " : "", point->x, point->y);
    }
    assert_string_equal(text, expected);
    path_finish(&path);
}

static void assert_refused(const char *data, int status, const char *words)
{
    struct path path = {0};
    struct failure failure;
    assert_false(path_parse(&path, data, &failure));
    assert_int_equal(failure.status, status);
    assert_contains(failure.text, words);
    path_finish(&path);
}

static void test_commands(void **state)
{
    (void)state;
    assert_reads_as(" \n", "");
    assert_reads_as("M1 2 3 4 5 6", "M1,2L3,4L5,6");
    assert_reads_as("m1 2 3 4m1 1", "M1,2L4,6M5,7");
    assert_reads_as("M1 2H5V7h1 1v-2", "M1,2L5,2L5,7L6,7L7,7L7,5");
    assert_reads_as("M1 1l2 0zl0 3zZm1 1", "M1,1L3,1ZM1,1L1,4ZM2,2");
    assert_reads_as("M1 1c1 0 2 1 3 3s2 2 4 0", "M1,1C2,1 3,2 4,4C5,6 6,6 8,4");
    assert_reads_as("M0 0Q3 6 6 0T12 0t6 0", "M0,0C2,4 4,4 6,0C8,-4 10,-4 12,0C14,4 16,4 18,0");
    /* Only a curve of the same kind is mirrored. */
    assert_reads_as("M0 0Q3 6 6 0S9 9 12 0T15 0", "M0,0C2,4 4,4 6,0C6,0 9,9 12,0C12,0 13,0 15,0");
    assert_reads_as("M1 1A0 5 0 0 0 4 4A5 5 0 1 1 4 4", "M1,1L4,4");
}

static void test_numbers(void **state)
{
    (void)state;
    assert_reads_as("M.5.25-1-.5+2+3.", "M0.5,0.25L-1,-0.5L2,3");
    assert_reads_as("M1e2,1E-2\t1.5e+1\r\n,\f007", "M100,0.01L15,7");
    assert_reads_as("M0e999999999999 1e-999999999999,L1,2", "M0,0L1,2");
    assert_reads_as("M0.000000000000000000000000123e27 123456789012345678901234567890e-26",
                    "M123,1234.57");

    uint64_t seed = 1;
    for (int i = 0; i < 10000; i++) {
        char data[64];
        (void)snprintf(data, sizeof data, "M%.*f 0", i % 9,
                       random_between(&seed, -8000000, 8000000) / 997.0);
        struct path path = {0};
        struct failure failure;
        assert_true(path_parse(&path, data, &failure));
        assert_true(path.points[0].x == strtod(data + 1, NULL));
        path_finish(&path);
    }
}

static void test_errors_give_the_position(void **state)
{
    (void)state;
    assert_refused(" L1 2", RD_ERROR_INVALID, "expected M or m at character 2: \"L1 2\"");
    assert_refused("M1 2 X", RD_ERROR_INVALID, "expected a command at character 6");
    assert_refused("M1 2z 3 4", RD_ERROR_INVALID, "expected a command at character 7");
    assert_refused("M1 2L3", RD_ERROR_INVALID, "expected a number at character 7, the end");
    assert_refused("M1 2,", RD_ERROR_INVALID, "expected a number at character 6");
    assert_refused("M1,,2", RD_ERROR_INVALID, "expected a number at character 4");
    assert_refused("M1e 2", RD_ERROR_INVALID, "expected a number at character 3");
    assert_refused("M0x10 nan", RD_ERROR_INVALID, "expected a number at character 3");
    assert_refused("M0 0A1 1 0 2 0 5 5", RD_ERROR_INVALID, "a flag, 0 or 1, at character 12");
    assert_refused("M0 0L8388608 0 1 1", RD_ERROR_LIMIT, "8388607, before character 15");
    assert_refused("M1e999 0", RD_ERROR_LIMIT, "a point is outside");
}

static void test_the_limit_on_points(void **state)
{
    (void)state;
    static char data[2 * WIRE_VERTICES_MAX + 8] = "M0 0";
    for (int i = 1; i < WIRE_VERTICES_MAX; i++)
        memcpy(data + 2 + 2 * i, "h1", 3);
    struct path path = {0};
    struct failure failure;
    assert_true(path_parse(&path, data, &failure));
    assert_int_equal(path.point_count, WIRE_VERTICES_MAX);
    path_finish(&path);
    memcpy(data + strlen(data), "h1", 3);
    assert_refused(data, RD_ERROR_LIMIT, "more than 1000000 points");
}

/* Each arc is cut from a known ellipse, so the middle of every piece must lie on that one. */
static void test_arcs_follow_their_ellipse(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 2000; i++) {
        double rx = random_between(&seed, 1, 500), ry = random_between(&seed, 1, 500);
        double tilt = random_between(&seed, -400, 400),
               start = random_between(&seed, 0, 628) / 100.0;
        double sweep = (random_between(&seed, -62, 61) + 0.5) / 10;
        double c = cos(tilt * M_PI / 180), s = sin(tilt * M_PI / 180);
        struct wire_vector ends[2];
        for (int j = 0; j < 2; j++) {
            double x = rx * cos(start + j * sweep), y = ry * sin(start + j * sweep);
            ends[j] = (struct wire_vector){c * x - s * y, s * x + c * y};
        }
        struct path path = {0};
        path_move(&path, ends[0]);
        path_arc(&path, (struct wire_vector){rx, -ry}, tilt, fabs(sweep) > M_PI, sweep > 0,
                 ends[1]);
        uint32_t pieces = path.verb_count - 1;
        assert_true(pieces > 0);
        for (uint32_t j = 0; j < pieces; j++) {
            const struct wire_vector *p = path.points + 3 * j;
            double x = (p[0].x + 3 * p[1].x + 3 * p[2].x + p[3].x) / 8;
            double y = (p[0].y + 3 * p[1].y + 3 * p[2].y + p[3].y) / 8;
            double angle = start + sweep * (j + 0.5) / pieces;
            assert_true(
                hypot((c * x + s * y) / rx - cos(angle), (c * y - s * x) / ry - sin(angle)) < 1e-5);
        }
        path_finish(&path);
    }
}

static void test_random_data_gives_a_valid_message_or_a_refusal(void **state)
{
    (void)state;
    static const char *const pieces[] = {
        "M",  "l",  "h",  "C",  "s",    "q",  "T",      "a",       "A",        "z", "0 ",
        "1 ", "0 ", "1 ", "1 ", "-3.5", ".1", "1e300 ", "1e-300 ", "8388607 ", ",", "\xff"};
    uint64_t seed = 3;
    struct wire_buffer buffer = {0};
    assert_true(wire_buffer_reserve(&buffer, 4096));
    int accepted = 0;
    for (int i = 0; i < 50000; i++) {
        char data[256] = "M1 1", *end = data + 4;
        for (int j = random_between(&seed, 1, 9); j > 0; j--)
            end = stpcpy(end, pieces[random_next(&seed) % (sizeof pieces / sizeof *pieces)]);
        struct path path = {0};
        struct failure failure;
        if (path_parse(&path, data, &failure)) {
            struct wire_request request;
            struct wire_problem problem;
            buffer.end = 0;
            assert_int_equal(
                wire_put_path(&buffer, &(struct wire_path){path.verbs, path.verb_count, path.points,
                                                           path.point_count}),
                WIRE_PUT_OK);
            assert_int_equal(wire_read_request(buffer.data, &request, &problem), WIRE_READ_OK);
            accepted++;
        }
        path_finish(&path);
    }
    wire_buffer_finish(&buffer);
    assert_true(accepted > 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_commands),
        cmocka_unit_test(test_numbers),
        cmocka_unit_test(test_errors_give_the_position),
        cmocka_unit_test(test_the_limit_on_points),
        cmocka_unit_test(test_arcs_follow_their_ellipse),
        cmocka_unit_test(test_random_data_gives_a_valid_message_or_a_refusal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
