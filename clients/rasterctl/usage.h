/* Reads a usage such as "linear|radial X Y [COLOR ...]" as a grammar.
 *
 * A word in lower case is a keyword, or a choice of them. One in upper case is a parameter, whose
 * name gives its kind. A command may end before a bracket, and "..." repeats its bracket. */
#pragma once

#include "command.h"

enum kind {
    KIND_NONE, /* the usage has ended */
    KIND_KEYWORD,
    KIND_WHOLE,
    KIND_REAL,
    KIND_COLOR,
    KIND_TEXT,
};

struct parameter {
    enum kind kind;
    const char *name;
    int length;
    bool optional;
};

struct usage {
    const char *at, *bracket;
    bool fractions;
};

struct usage usage_start(const struct command *form);
struct parameter usage_next(struct usage *usage);
struct parameter usage_parameter(const struct command *form, size_t index);
bool usage_takes(const struct command *form, size_t count);

/* Gives the choices of a keyword in turn. `choice` starts as zeros. */
bool usage_next_choice(struct parameter keyword, struct parameter *choice);

/* Which of the choices a word is, or -1. */
int usage_choose(struct parameter keyword, const char *word);

/* False if the text is not of the parameter's kind. */
bool usage_read(struct parameter parameter, const char *text, union value *value);
