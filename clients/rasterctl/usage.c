#include "usage.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "number.h"

struct parameter usage_parameter(const struct command *form, size_t index)
{
    size_t count = form->parameter_count;
    if (index < count)
        return form->parameters[index];
    if (form->repeated == 0)
        return (struct parameter){KIND_NONE, "", 0, true};
    return form->parameters[count - form->repeated + (index - count) % form->repeated];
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
    *choice = (struct parameter){KIND_KEYWORD, next, (int)strcspn(next, "|"), false};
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

static bool is_named(struct parameter parameter, const char *name)
{
    return strncmp(parameter.name, name, parameter.length) == 0 && !name[parameter.length];
}

/* A parameter that runs from 0 to 1 may also be given as a percentage, and PERCENT with its sign.
 */
static bool read_number(struct parameter parameter, const char *text, double *number)
{
    if (number_read(text, number))
        return true;
    if (!number_read_with_unit(text, "%", number))
        return false;
    if (is_named(parameter, "PERCENT"))
        return true;
    *number /= 100;
    return is_named(parameter, "OPACITY") || is_named(parameter, "OFFSET");
}

bool usage_read(struct parameter parameter, const char *text, union value *value)
{
    double number;
    switch (parameter.kind) {
    case KIND_KEYWORD:
        value->whole = usage_choose(parameter, text);
        return value->whole >= 0;
    case KIND_WHOLE:
        if (!read_number(parameter, text, &number) || fabs(number) > INT_MAX)
            return false;
        value->whole = (int)number;
        return value->whole == number;
    case KIND_REAL:
        return read_number(parameter, text, &value->real);
    case KIND_COLOR:
        return rd_parse_color(text, &value->color);
    case KIND_TEXT:
        value->text = text;
        return true;
    default:
        return false;
    }
}
