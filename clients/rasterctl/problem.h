/* What was wrong with a script or a command line, and where. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct problem {
    uint64_t line;
    unsigned column; /* in characters, from 1; 0 if no place is to blame */
    bool in_syntax;  /* rather than refused by the library or the daemon */
    char text[1024];
};

/* These return false, so that a check can end with `return problem_set(...)`. */
__attribute__((format(printf, 3, 4))) bool problem_set(struct problem *problem, unsigned column,
                                                       const char *format, ...);
__attribute__((format(printf, 2, 3))) bool problem_append(struct problem *problem,
                                                          const char *format, ...);
bool problem_refusal(struct problem *problem, unsigned column, const char *cause);

/* Appends a user's word in quotes: shortened, safe for a terminal, and with the code of any
 * character that may look like another. */
bool problem_append_word(struct problem *problem, const char *word);
