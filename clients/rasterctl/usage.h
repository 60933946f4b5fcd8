/* The parameters of a command's form, and how a word is read as the value of one. */
#pragma once

#include "command.h"

/* Returns the parameter for the argument at `index`, counted from 0 and through any repeats. Past
 * the last parameter it returns one that is optional and of KIND_NONE. */
struct parameter usage_parameter(const struct command *form, size_t index);

/* Whether the form can take exactly `count` arguments. */
bool usage_takes(const struct command *form, size_t count);

/* Steps `choice` through the choices of a keyword such as "on|off". Zero it before the first call.
 * Returns false when there are no more. */
bool usage_next_choice(struct parameter keyword, struct parameter *choice);

/* Returns the index of the word among the keyword's choices, or -1. */
int usage_choose(struct parameter keyword, const char *word);

/* Converts the text to a value. Returns false if it is not of the parameter's kind. */
bool usage_read(struct parameter parameter, const char *text, union value *value);
