#include "match.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "commas.h"
#include "number.h"
#include "usage.h"

/* Where a form failed to match. `index` is that of the wrong word, or the count of words if one is
 * missing. */
struct mismatch {
    const struct command *form;
    size_t index;
    struct parameter parameter;
};

/* Whether the word is in quotes, and the next form takes text where this one takes a keyword. The
 * word is then text: `tag "off"` sets a tag, and `tag off` clears it. */
static bool is_quoted_name(const struct command *form, const struct words *words, size_t index)
{
    if (!words->items[index].quoted || !command_next_form(form))
        return false;
    return usage_parameter(form, index - 1).kind == KIND_KEYWORD &&
           usage_parameter(command_next_form(form), index - 1).kind == KIND_TEXT;
}

static bool match_form(const struct command *form, const struct words *words, union value *values,
                       struct mismatch *mismatch)
{
    for (size_t i = 1;; i++) {
        *mismatch = (struct mismatch){form, i, usage_parameter(form, i - 1)};
        if (i == words->count)
            return mismatch->parameter.optional;
        if (!usage_read(mismatch->parameter, words_text(words, i), &values[i - 1]) ||
            (i == 1 && is_quoted_name(form, words, i)))
            return false;
    }
}

static void append_suggestion(const struct suggestion *suggestion, struct problem *problem)
{
    if (suggestion->best)
        problem_append(problem, "; did you mean \"%.*s\"?", suggestion->length, suggestion->best);
}

static void explain_word(struct parameter parameter, const char *word, struct problem *problem)
{
    double number;
    if (parameter.kind == KIND_NONE)
        problem_append(problem, "one word too many: ");
    else if (parameter.kind == KIND_KEYWORD)
        problem_append(problem, "unknown keyword ");
    else if (parameter.kind == KIND_COLOR)
        problem_append(
            problem,
            "%.*s must be #rgb, #rgba, #rrggbb, #rrggbbaa, a CSS name, or rgb(R, G, B) from 0 "
            "to 255 with perhaps an alpha from 0 to 1, not ",
            parameter.length, parameter.name);
    else if (number_read(word, &number) && fabs(number) > INT_MAX)
        problem_append(problem, "%.*s is out of range: ", parameter.length, parameter.name);
    else
        problem_append(problem, "%.*s must be a %snumber, not ", parameter.length, parameter.name,
                       parameter.kind == KIND_WHOLE ? "whole " : "");
    problem_append_word(problem, word);
}

static bool has_unit(const char *word)
{
    static const char *const units[] = {"px", "pt", "em", "deg", "\u00b0", "s"};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (number_read_with_unit(word, units[i], &(double){0}))
            return true;
    return false;
}

/* If a number was wanted and the word is meant as one, this returns the advice, which may be "". */
static const char *number_hint(struct parameter parameter, const char *word)
{
    if (parameter.kind != KIND_WHOLE && parameter.kind != KIND_REAL)
        return NULL;
    if (number_read_with_unit(word, "%", &(double){0}))
        return "; only an opacity or a gradient's offset may be a percentage";
    if (number_read_with_unit(word, "ms", &(double){0}))
        return "; times are in seconds, with no unit: write 300ms as 0.3";
    if (has_unit(word))
        return "; leave out the unit: numbers are pixels, degrees or seconds";
    return number_read(word, &(double){0}) ? "" : NULL;
}

/* The advice for a number that stands where CSS has one and this command has a colour, or NULL. */
static const char *css_hint(const struct command *forms, const struct words *words,
                            struct mismatch mismatch)
{
    const char *word = words_text(words, mismatch.index);
    if (mismatch.parameter.kind != KIND_COLOR ||
        !(number_read(word, &(double){0}) || number_read_with_unit(word, "%", &(double){0})))
        return NULL;
    if (strcmp(forms->name, "shadow") == 0)
        return "; a shadow has no spread, so leave out the fourth number";
    return strcmp(forms->name, "gradient") == 0
               ? "; give every colour an offset or none, and put it first: 0% red 100% blue"
               : NULL;
}

static bool is_keyword_of(const struct command *forms, const char *word)
{
    for (const struct command *form = forms; form; form = command_next_form(form))
        for (size_t i = 0; i < form->parameter_count; i++)
            if (usage_choose(form->parameters[i], word) >= 0)
                return true;
    return false;
}

static void append_hint(const struct command *forms, const struct words *words,
                        struct mismatch mismatch, struct problem *problem)
{
    size_t index = mismatch.index;
    struct suggestion suggestion = {.word = words_text(words, index)};
    const char *about_number = number_hint(mismatch.parameter, suggestion.word);
    if (!about_number)
        about_number = css_hint(forms, words, mismatch);
    bool after_text = false, wants_color = false;
    for (const struct command *form = forms; form; form = command_next_form(form)) {
        struct parameter parameter = usage_parameter(form, index - 1), choice = {0};
        while (usage_next_choice(parameter, &choice))
            suggestion_consider(&suggestion, choice.name, choice.length);
        wants_color |= parameter.kind == KIND_COLOR;
        after_text |= index > 1 && usage_parameter(form, index - 2).kind == KIND_TEXT;
    }
    if (about_number)
        problem_append(problem, "%s", about_number);
    else if (suggestion.best)
        append_suggestion(&suggestion, problem);
    else if (strcmp(forms->name, "font") == 0 && index == 2 &&
             number_read(words_text(words, 1), &(double){0}))
        problem_append(problem, "; the font comes first, then its size");
    else if (*suggestion.word == '#' && !wants_color)
        problem_append(problem, "; a comment needs a space after its #");
    else if (is_keyword_of(forms, suggestion.word))
        problem_append(problem, "; that keyword belongs in another place");
    else if (after_text && !words->items[index - 1].quoted &&
             mismatch.parameter.kind != KIND_KEYWORD)
        problem_append(problem, "; put quotes around text that has spaces or commas");
    else if (command_find(script_commands, suggestion.word))
        problem_append(problem, "; put a ; between commands");
}

static void explain(const struct command *forms, const struct words *words,
                    struct mismatch mismatch, struct problem *problem)
{
    if (mismatch.index == words->count) {
        problem_set(problem, words->end_column, "%s: %.*s is missing", forms->name,
                    mismatch.parameter.length, mismatch.parameter.name);
    } else {
        problem_set(problem, words->items[mismatch.index].column, "%s: ", forms->name);
        explain_word(mismatch.parameter, words_text(words, mismatch.index), problem);
        append_hint(forms, words, mismatch, problem);
    }
    for (const struct command *form = forms; form; form = command_next_form(form))
        problem_append(problem, "\n%s %s%s%s", form == forms ? "usage:" : "      ", form->name,
                       *form->usage ? " " : "", form->usage);
}

const struct command *match_command(const struct command *forms, const struct words *words,
                                    union value *values, struct problem *problem)
{
    if (!commas_check(forms, words, problem))
        return NULL;
    struct mismatch furthest;
    if (match_form(forms, words, values, &furthest))
        return forms;
    for (const struct command *form = forms; (form = command_next_form(form));) {
        struct mismatch mismatch;
        if (match_form(form, words, values, &mismatch))
            return form;
        if (mismatch.index > furthest.index)
            furthest = mismatch;
    }
    explain(forms, words, furthest, problem);
    return NULL;
}

bool match_wants_text(const struct words *words)
{
    if (words->count == 0)
        return false;
    const struct command *form = command_find(script_commands, words_text(words, 0));
    for (; form; form = command_next_form(form))
        if (usage_parameter(form, words->count - 1).kind == KIND_TEXT)
            return true;
    return false;
}

bool match_unknown(const char *name, unsigned column, const struct command *extra_table,
                   struct problem *problem)
{
    struct suggestion suggestion = {.word = name};
    suggestion_consider_table(&suggestion, script_commands);
    if (extra_table)
        suggestion_consider_table(&suggestion, extra_table);
    problem_set(problem, column, "unknown command ");
    problem_append_word(problem, name);
    if (extra_table && command_find(extra_table, name))
        return problem_append(problem, "; it works only by itself, as rasterctl %s", name);
    const char *extension = strrchr(name, '.');
    if (extra_table && extension && strcasecmp(extension, ".draw") == 0)
        return problem_append(problem, "; to run a script, use rasterctl run FILE");
    if (strcasecmp(name, "clip-circle") == 0)
        return problem_append(problem, "; clip-rect with a radius of half its side is a circle");
    append_suggestion(&suggestion, problem);
    return suggestion.best ? false : problem_append(problem, "; rasterctl --help lists them");
}
