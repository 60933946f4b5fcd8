#pragma once

#include "command.h"
#include "words.h"

/* Commas separate numbers in a script, but many locales also write them inside a number. Returns
 * false, with `problem` set, if the command would also make sense with a pair such as "1,5" read as
 * one number. */
bool commas_check(const struct command *forms, const struct words *words, struct problem *problem);
