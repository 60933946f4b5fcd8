/* What was wrong with a script or a command line, and where. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct problem {
    uint64_t line;
    unsigned column;      /* in characters, from 1; 0 if the error has no position */
    bool is_syntax_error; /* false for an error at run time, such as a refused frame */
    char text[1024];
};

/* These return false, so that a check can end with `return problem_set(...)`. */
__attribute__((format(printf, 3, 4))) bool problem_set(struct problem *problem, unsigned column,
                                                       const char *format, ...);
__attribute__((format(printf, 2, 3))) bool problem_append(struct problem *problem,
                                                          const char *format, ...);
/* The same as problem_set, for an error that is not one of syntax. */
bool problem_set_runtime(struct problem *problem, unsigned column, const char *cause);

/* Appends a word of the user's in quotes. It shortens a long word and escapes control characters.
 * It also names the first character outside ASCII, which may look like an ASCII one. */
bool problem_append_word(struct problem *problem, const char *word);
