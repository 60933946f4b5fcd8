#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "script.h"
#include "unit.h"

static void words_are_split_and_unquoted(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"line 0,0,\t10, 10", "[line][0][0][10][10]"},
        {"color #f00 # red", "[color][#f00]"},
        {"#color red", ""},
        {"a b; c", "[a][b]"},
        {"\"a; b, # c\" 'd\\n'", "[a; b, # c][d\\n]"},
        {"\"\\\"\\\\\\n\\t\" \"\"", "[\"\\\n\t][]"},
        {"“a b” „c“ ‘it’s’ «d» it's", "[a b][c][it’s][d][it's]"},
        {"\"“a”\u00a0b\"", "[“a”\u00a0b]"},
        {"\ufeffa\u00a01\u00a0100\u3000b", "[a][1][100][b]"},
        {"a # caf\xe9", "[a]"},
        {"a RGBA(1, 2,3 , 50%),rgb(1 2 3) b", "[a][RGBA(1, 2,3 , 50%)][rgb(1 2 3)][b]"},
        {"a rgb(1 b)", "[a][rgb(1][b)]"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct words words = {0};
        struct problem seen = {0};
        struct cursor cursor = {cases[i][0], strchr(cases[i][0], 0), 1};
        assert_true(words_read(&words, &cursor, &seen));
        for (size_t j = 0; j < words.count; j++)
            problem_append(&seen, "[%s]", words_text(&words, j));
        assert_string_equal(seen.text, cases[i][1]);
        words_finish(&words);
    }
}

static const char *const good[] = {
    "FILL-RECT 1 2 3 4",
    "rect 10,20 30,40",
    "rect 10, 20, 30, 40, 5",
    "circle 10,5 20",
    "polygon 0,0 10,0 10,10 0,10 5,5 3,3",
    "line 0,0,9,9,red,00f",
    "line 0,0 9,9 red blue",
    "fill-triangle 0,0 9,0 0,9 red lime blue",
    "gradient linear 0,0 9,0 red lime blue white",
    "pixel 010,020",
    "translate 10,5",
    "text 10,5 \"x\"",
    "translate \u22123.5 \u20131e1",
    "pixel +1 2.0",
    "gradient linear 0 0 9 0 000 fff",
    "gradient RADIAL 0 0 9 0 red .5 000 1 blue",
    "dash 4, 2; dash offset 1 4; dash off",
    ";;clear;",
    "line 0 0 9 9 rgb(255,0,0) rgba(0, 0, 255, .5)",
    "layer-opacity a 50%; image-opacity 12.5%",
    "gradient linear 0 0 9 0 0% red 100% blue",
    "image 0 0 a.png 4 4 crop 0 0 2 2",
};

static void people_may_write_all_this(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof good / sizeof *good; i++) {
        struct problem problem;
        if (!script_run_memory(NULL, good[i], strlen(good[i]), &problem))
            fail_msg("%s: %s", good[i], problem.text);
    }
}

static void check_refused(const char *const (*cases)[3], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct problem problem;
        if (script_run_memory(NULL, cases[i][0], strlen(cases[i][0]), &problem))
            fail_msg("%s was accepted", cases[i][0]);
        char place[32];
        snprintf(place, sizeof place, "%d:%u", (int)problem.line, problem.column);
        if (strcmp(place, cases[i][1]) != 0 || !strstr(problem.text, cases[i][2]))
            fail_msg("%s gave %s: %s", cases[i][0], place, problem.text);
    }
}

static void nothing_ambiguous_is_guessed(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"width 1,5", "1:7", "decimal comma"},
        {"width ,5", "1:7", "decimal comma"},
        {"\ntext 10,5 20 \"x\"", "2:6", "\"10,5\""},
        {"scale 1,5", "1:7", "decimal comma"},
        {"dash 4,5", "1:6", "decimal comma"},
        {"rect 10,5 20 30 40", "1:6", "decimal comma"},
        {"arc 9 9 5 0 22,5", "1:13", "decimal comma"},
        {"arc 9,9 5 0 22,5", "1:13", "\"22,5\""},
        {"gradient radial 9 9 5 0 red 0,5 blue", "1:29", "decimal comma"},
        {"polyline 1,000 2,000", "1:10", "thousands"},
        {"rect 0 0 1\u202f000 20", "1:11", "thousands"},
        {"pixel 1,,2", "1:9", "two commas"},
        {"text 0 9 \"caf\xe9\"", "1:14", "0xE9 is not valid UTF-8"},
        {"text 0 9 \"a”", "1:10", "curly quote"},
        {"pixel 1\u200b0 2", "1:7", "U+200B"},
        {"pixel 0x10 2", "1:7", "whole number"},
        {"width nan", "1:7", "must be a number"},
        {"width 1e999", "1:7", "must be a number"},
    };
    check_refused(cases, sizeof cases / sizeof *cases);
}

static void a_mistake_is_named_with_its_place(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"clear\r\n  cirlce 1 2 3", "2:3", "did you mean \"circle\"?"},
        {"colour red", "1:1", "did you mean \"color\"?"},
        {"fill_rect 1 2 3 4", "1:1", "did you mean \"fill-rect\"?"},
        {"rectangle 1 2 3 4", "1:1", "did you mean \"rect\"?"},
        {"xyzzy", "1:1", "--help lists them"},
        {"cap rund", "1:5", "did you mean \"round\"?"},
        {"clip of", "1:6", "did you mean \"off\"?"},
        {"gradient radail 1 1 1 red blue", "1:10", "did you mean \"radial\"?"},
        {"text 1 1 \"é\"; circle 1 2", "1:25", "R is missing"},
        {"polygon 1 1 2 2 3 3 4", "1:22", "Y is missing"},
        {"line 0 0 1 1 red", "1:17", "COLOR1 is missing"},
        {"circle 1 2.5 3", "1:10", "CY must be a whole number"},
        {"circle 1 99999999999 3", "1:10", "out of range"},
        {"color rgb(256,0,0)", "1:7", "from 0 to 255"},
        {"color hsl(9, 50%, 50%)", "1:7", "not \"hsl(9, 50%, 50%)\""},
        {"layer-move a 1.5 0", "1:14", "X must be a whole number, not \"1.5\"\n"},
        {"image 0 0 a.png 50% 50%", "1:17", "\"50%\"; only an opacity"},
        {"dash offset 50% 4", "1:13", "\"50%\"; only an opacity"},
        {"font serif 20px", "1:12", "\"20px\"; leave out the unit"},
        {"layer-fade a 0 300ms", "1:16", "\"300ms\"; times are in seconds"},
        {"layer-drag a vertical", "1:14", "\"vertical\"\nusage"},
        {"shadow 0 4 8 2 black", "1:14", "has no spread"},
        {"gradient conic 9 9 0 red 0% blue 100%", "1:26", "put it first"},
        {"clip-circle 9 9 9", "1:1", "clip-rect with a radius"},
        {"image 0 0 a.png cover", "1:17", "\"cover\"; that keyword belongs in another place"},
        {"image 0 0 photo 1.jpg", "1:17", "put quotes around"},
        {"text 0 0 Platform 3", "1:19", "put quotes around"},
        {"color rde", "1:7", "CSS name"},
        {"text 1 2 two words", "1:14", "put quotes around"},
        {"save #note", "1:6", "a comment needs a space"},
        {"color red clear", "1:11", "put a ; between"},
        {"text 1 2 \"a\\qb\"", "1:12", "backslash"},
        {"text 1 2 \"a\"b", "1:13", "closing quote"},
        {"\x1b[32m", "1:1", "\"\\x1b[32m\" (with a terminal's colour code)"},
    };
    check_refused(cases, sizeof cases / sizeof *cases);
}

static void damaged_scripts_end_with_a_place_and_a_cause(void **state)
{
    (void)state;
    unsigned seed = 1;
    for (int round = 0; round < 20000; round++) {
        char text[64];
        size_t size = snprintf(text, sizeof text, "%s", good[round % (sizeof good / sizeof *good)]);
        for (int i = 0; i < 2; i++)
            text[rand_r(&seed) % size] =
                i ? ",; \"'#\\\n0"[rand_r(&seed) % 9] : (char)rand_r(&seed);
        struct problem problem;
        if (!script_run_memory(NULL, text, size, &problem))
            assert_true(problem.line >= 1 && problem.column >= 1 && *problem.text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_are_split_and_unquoted),
        cmocka_unit_test(people_may_write_all_this),
        cmocka_unit_test(nothing_ambiguous_is_guessed),
        cmocka_unit_test(a_mistake_is_named_with_its_place),
        cmocka_unit_test(damaged_scripts_end_with_a_place_and_a_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
