#pragma once

#include <stdbool.h>

/* Reads a finite decimal number. Its sign may be a Unicode minus or an en dash, which word
 * processors put in place of a hyphen. */
bool number_read(const char *text, double *number);
