/* Matches the words of a command against its forms, and explains what is wrong if none matches. */
#pragma once

#include "command.h"
#include "words.h"

/* `forms` is the first form of the command. Returns the form that matches, with its arguments in
 * `values`, or NULL with `problem` set. `values` must have room for one value for each word. */
const struct command *match_command(const struct command *forms, const struct words *words,
                                    union value *values, struct problem *problem);

/* Whether the next word of an unfinished script command is text, such as a name or a file. */
bool match_wants_text(const struct words *words);

/* Sets `problem` to say that the command is unknown, with a suggestion if one is close, and returns
 * false. Suggestions come from the script commands and from `extra_table`, which may be NULL. */
bool match_unknown(const char *name, unsigned column, const struct command *extra_table,
                   struct problem *problem);
