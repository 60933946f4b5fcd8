#include "commas.h"

#include <string.h>

#include "number.h"
#include "usage.h"

static bool follows_bare_comma(const struct words *words, size_t index)
{
    return index < words->count && words->items[index].after_bare_comma;
}

/* Whether the word at `index` and the next are written like "-1,5". A longer list, such as "1,5,7",
 * holds no pair. */
static bool is_pair(const struct words *words, size_t index)
{
    if (follows_bare_comma(words, index) || !follows_bare_comma(words, index + 1) ||
        follows_bare_comma(words, index + 2))
        return false;
    const char *before = words_text(words, index), *after = words_text(words, index + 1);
    double number;
    return number_read(before, &number) && !words->items[index + 1].quoted &&
           !after[strspn(after, "0123456789")];
}

/* Whether the second number of a pair has a leading zero that the first does not explain, as in
 * "1,000" or "0,05". Such a pair was surely meant as one number. */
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
        /* The author may have written a fraction without knowing that a whole number is needed. */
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
    /* "0,0 9,0 9,9" is the usual way to write a list of points. Accept it if every argument is part
     * of a pair and the command takes whole numbers. */
    if (2 * pairs == count && usage_parameter(forms, 0).kind == KIND_WHOLE &&
        usage_takes(forms, count))
        return true;
    for (const struct command *form = forms; form; form = command_next_form(form))
        if (fits_with_decimal_commas(form, words))
            return refuse(words, suspect, problem);
    /* If there is exactly one word too many, the last pair is probably a fraction, even if the
     * pairs before it are points. */
    if (!any_form_takes(forms, count) && any_form_takes(forms, count - 1))
        return refuse(words, suspect, problem);
    return true;
}
