#include "usage.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "number.h"

/* Every other name is a coordinate or a count. Digits at the end of a name do not matter. */
static const struct {
    const char *name;
    enum kind kind;
} kinds[] = {
    {"COLOR", KIND_COLOR},  {"DATA", KIND_TEXT},   {"FILE", KIND_TEXT},   {"FONT", KIND_TEXT},
    {"KEY", KIND_TEXT},     {"NAME", KIND_TEXT},   {"TEXT", KIND_TEXT},   {"COMMAND", KIND_TEXT},
    {"DEG", KIND_REAL},     {"LENGTH", KIND_REAL}, {"OFFSET", KIND_REAL}, {"OPACITY", KIND_REAL},
    {"SECONDS", KIND_REAL}, {"SIZE", KIND_REAL},
};

static enum kind kind_of(const char *name, bool fractions)
{
    size_t letters = 0;
    while (isupper((unsigned char)name[letters]))
        letters++;
    if (letters == 0)
        return KIND_KEYWORD;
    for (size_t i = 0; letters > 2 && i < sizeof kinds / sizeof *kinds; i++)
        if (strncmp(kinds[i].name, name, letters) == 0 && !kinds[i].name[letters])
            return kinds[i].kind;
    return fractions ? KIND_REAL : KIND_WHOLE;
}

struct usage usage_start(const struct command *form)
{
    return (struct usage){form->usage, "", form->fractions};
}

struct parameter usage_next(struct usage *usage)
{
    usage->at += strspn(usage->at, "] ");
    if (*usage->at == '.')
        usage->at = usage->bracket;
    if (!*usage->at)
        return (struct parameter){KIND_NONE, "", 0, true};
    bool optional = *usage->at == '[';
    if (optional)
        usage->bracket = usage->at++;
    const char *name = usage->at;
    usage->at += strcspn(name, "] ");
    return (struct parameter){kind_of(name, usage->fractions), name, usage->at - name, optional};
}

struct parameter usage_parameter(const struct command *form, size_t index)
{
    struct usage usage = usage_start(form);
    while (index-- > 0)
        usage_next(&usage);
    return usage_next(&usage);
}

bool usage_takes(const struct command *form, size_t count)
{
    return usage_parameter(form, count).optional &&
           (count == 0 || usage_parameter(form, count - 1).kind != KIND_NONE);
}

bool usage_next_choice(struct parameter keyword, struct parameter *choice)
{
    const char *next = choice->name ? choice->name + choice->length + 1 : keyword.name;
    if (keyword.kind != KIND_KEYWORD || next > keyword.name + keyword.length)
        return false;
    *choice = (struct parameter){KIND_KEYWORD, next, (int)strcspn(next, "|] "), false};
    return true;
}

int usage_choose(struct parameter keyword, const char *word)
{
    struct parameter choice = {0};
    for (int index = 0; usage_next_choice(keyword, &choice); index++)
        if (strncasecmp(word, choice.name, choice.length) == 0 && !word[choice.length])
            return index;
    return -1;
}

bool usage_read(struct parameter parameter, const char *text, union value *value)
{
    double number;
    switch (parameter.kind) {
    case KIND_KEYWORD:
        value->whole = usage_choose(parameter, text);
        return value->whole >= 0;
    case KIND_WHOLE:
        if (!number_read(text, &number) || fabs(number) > INT_MAX)
            return false;
        value->whole = (int)number;
        return value->whole == number;
    case KIND_REAL:
        return number_read(text, &value->real);
    case KIND_COLOR:
        return rd_parse_color(text, &value->color);
    case KIND_TEXT:
        value->text = text;
        return true;
    default:
        return false;
    }
}
