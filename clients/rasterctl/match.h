/* Fits the words of a command to one of its forms, or says what is wrong with them. */
#pragma once

#include "command.h"
#include "words.h"

/* Takes the first form, and gives the one that fits or NULL. `values` has room for a value a
 * word. */
const struct command *match_command(const struct command *forms, const struct words *words,
                                    union value *values, struct problem *problem);

/* Whether the next word of an unfinished script command is text, such as a name or a file. */
bool match_wants_text(const struct words *words);

/* Says that there is no such command, and which was meant. `more` is a second table, or NULL. */
bool match_unknown(const char *name, unsigned column, const struct command *more,
                   struct problem *problem);
