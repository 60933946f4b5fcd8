#include "commas.h"

#include <string.h>

#include "number.h"
#include "usage.h"

static bool is_glued(const struct words *words, size_t index)
{
    return index < words->count && words->items[index].glued;
}

/* Whether that word and the next are written like "-1,5", and are no part of "1,5,7". */
static bool is_pair(const struct words *words, size_t index)
{
    if (is_glued(words, index) || !is_glued(words, index + 1) || is_glued(words, index + 2))
        return false;
    const char *before = words_text(words, index), *after = words_text(words, index + 1);
    double number;
    return number_read(before, &number) && !words->items[index + 1].quoted &&
           !after[strspn(after, "0123456789")];
}

/* Nobody pads the second number of a pair, so "1,000" and "0,05" are single numbers. */
static bool is_padded(const struct words *words, size_t index)
{
    const char *before = words_text(words, index), *after = words_text(words, index + 1);
    return after[0] == '0' && after[1] && strlen(before) != strlen(after);
}

static bool any_form_takes(const struct command *form, size_t count)
{
    for (; form; form = command_next_form(form))
        if (usage_takes(form, count))
            return true;
    return false;
}

static bool fits_with_decimal_commas(const struct command *form, const struct words *words)
{
    size_t taken = 0;
    for (size_t i = 1; i < words->count; i++) {
        struct parameter parameter = usage_parameter(form, taken++);
        /* Whoever writes a fraction may not know that it has to be whole. */
        if (parameter.kind == KIND_WHOLE)
            parameter.kind = KIND_REAL;
        if (!usage_read(parameter, words_text(words, i), &(union value){0}))
            return false;
        if (is_pair(words, i) && parameter.kind != KIND_REAL)
            return false;
        i += is_pair(words, i);
    }
    return usage_parameter(form, taken).optional;
}

static bool refuse(const struct words *words, size_t index, struct problem *problem)
{
    const char *before = words_text(words, index), *after = words_text(words, index + 1);
    return problem_set(problem, words->items[index].column,
                       "%s: \"%.20s,%.20s\" may be one number with a decimal comma or a thousands "
                       "separator; write a fraction with a point, or two numbers with a space",
                       words_text(words, 0), before, after);
}

bool commas_check(const struct command *forms, const struct words *words, struct problem *problem)
{
    size_t count = words->count - 1, pairs = 0, suspect = 0;
    for (size_t i = 1; i < words->count; i++) {
        if (!is_pair(words, i))
            continue;
        if (is_padded(words, i))
            return refuse(words, i, problem);
        pairs++;
        suspect = i;
    }
    if (pairs == 0)
        return true;
    /* "0,0 9,0 9,9" is how everybody writes points, and the points of shapes have no fractions. */
    if (2 * pairs == count && usage_parameter(forms, 0).kind == KIND_WHOLE &&
        usage_takes(forms, count))
        return true;
    for (const struct command *form = forms; form; form = command_next_form(form))
        if (fits_with_decimal_commas(form, words))
            return refuse(words, suspect, problem);
    /* With one word too many, some of the pairs may be points and the last one a fraction. */
    if (!any_form_takes(forms, count) && any_form_takes(forms, count - 1))
        return refuse(words, suspect, problem);
    return true;
}
