#include "problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "utf8.h"

enum {
    WORD_SHOWN_MAX = 40
};

bool problem_set(struct problem *problem, unsigned column, const char *format, ...)
{
    problem->column = column;
    problem->is_syntax_error = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text, sizeof problem->text, format, arguments);
    va_end(arguments);
    return false;
}

bool problem_append(struct problem *problem, const char *format, ...)
{
    size_t used = strlen(problem->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text + used, sizeof problem->text - used, format, arguments);
    va_end(arguments);
    return false;
}

bool problem_set_runtime(struct problem *problem, unsigned column, const char *cause)
{
    problem_set(problem, column, "%s", cause);
    problem->is_syntax_error = false;
    return false;
}

bool problem_append_word(struct problem *problem, const char *word)
{
    uint32_t unusual = 0;
    size_t left = strlen(word);
    bool colored = strstr(word, "\033[") != NULL;
    problem_append(problem, "\"");
    for (int shown = 0; left > 0 && shown < WORD_SHOWN_MAX; shown++) {
        uint32_t code;
        size_t length = utf8_decode(word, left, &code);
        if (length == 0 || code < ' ' || (code >= 0x7f && code < 0xa0)) {
            length = 1;
            problem_append(problem, "\\x%02x", (unsigned char)*word);
        } else {
            problem_append(problem, "%.*s", (int)length, word);
            if (code > 0x7f && !unusual)
                unusual = code;
        }
        word += length;
        left -= length;
    }
    problem_append(problem, left ? "...\"" : "\"");
    if (colored)
        problem_append(problem, " (with a terminal's colour code)");
    else if (unusual)
        problem_append(problem, " (with the character U+%04X)", (unsigned)unusual);
    return false;
}
