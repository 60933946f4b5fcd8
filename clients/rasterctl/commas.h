#pragma once

#include "command.h"
#include "words.h"

/* Commas separate numbers, but half the world also writes them inside one. Refuses a command that
 * would make sense with "1,5" as a single number. */
bool commas_check(const struct command *forms, const struct words *words, struct problem *problem);
