#pragma once

#include <stdbool.h>

/* Reads a finite decimal number. Its sign may be a Unicode minus or an en dash, which word
 * processors put in place of a hyphen. */
bool number_read(const char *text, double *number);

/* The same for a number that is followed by that unit, such as "50%". */
bool number_read_with_unit(const char *text, const char *unit, double *number);
