#include <stdio.h>
#include <string.h>

#include "lines.h"
#include "unit.h"

struct reader {
    struct lines lines;
    struct problem problem;
    char seen[256];
};

static bool note(void *context, const char *line, size_t size)
{
    struct reader *reader = context;
    size_t used = strlen(reader->seen);
    snprintf(reader->seen + used, sizeof reader->seen - used, "%d[%.*s]", (int)reader->problem.line,
             (int)size, line);
    return true;
}

static void start(struct reader *reader)
{
    *reader =
        (struct reader){.lines = {.on_line = note, .context = reader, .problem = &reader->problem}};
}

/* A pipe may cut the bytes anywhere. */
static void check(const char *bytes, size_t size, const char *expected)
{
    for (size_t cut = 0; cut <= size; cut++) {
        struct reader reader;
        start(&reader);
        assert_true(lines_feed(&reader.lines, bytes, cut));
        assert_true(lines_feed(&reader.lines, bytes + cut, size - cut));
        assert_true(lines_end(&reader.lines));
        assert_string_equal(reader.seen, expected);
        lines_finish(&reader.lines);
    }
}

#define CHECK(literal, expected) check(literal, sizeof(literal) - 1, expected)

static void every_line_end_counts_once(void **state)
{
    (void)state;
    CHECK("a\nb\r\nc\rd\n\r\ne", "1[a]2[b]3[c]4[d]6[e]");
    CHECK("", "");
    CHECK("x", "1[x]");
}

static void utf16_is_found_with_or_without_a_mark(void **state)
{
    (void)state;
    CHECK("\xff\xfex\0\r\0\n\0\xe9\0", "1[\ufeffx]2[\u00e9]");
    CHECK("\xfe\xff\0x\0\n\x20\xac", "1[\ufeffx]2[\u20ac]");
    CHECK("x\0\x3d\xd8\x00\xde", "1[x\U0001f600]");
    CHECK("\0x\x01\x0a", "1[x\u010a]");
}

static void a_lone_surrogate_becomes_invalid_utf8(void **state)
{
    (void)state;
    CHECK("x\0\x3d\xd8y\0\x00\xde", "1[x\xffy\xff]");
}

static void a_line_is_handed_over_at_its_carriage_return(void **state)
{
    (void)state;
    struct reader reader;
    start(&reader);
    assert_true(lines_feed(&reader.lines, "commit\r", 7));
    assert_string_equal(reader.seen, "1[commit]");
    lines_finish(&reader.lines);
}

static void an_endless_line_is_refused(void **state)
{
    (void)state;
    static char piece[1 << 20];
    memset(piece, 'x', sizeof piece);
    struct reader reader;
    start(&reader);
    for (int i = 0; i < 32; i++)
        assert_true(lines_feed(&reader.lines, piece, sizeof piece));
    assert_false(lines_feed(&reader.lines, piece, 1));
    assert_non_null(strstr(reader.problem.text, "longer than 32 MiB"));
    lines_finish(&reader.lines);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_end_counts_once),
        cmocka_unit_test(utf16_is_found_with_or_without_a_mark),
        cmocka_unit_test(a_lone_surrogate_becomes_invalid_utf8),
        cmocka_unit_test(a_line_is_handed_over_at_its_carriage_return),
        cmocka_unit_test(an_endless_line_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
