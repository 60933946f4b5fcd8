#pragma once

#include <stdbool.h>

/* Reads a finite decimal number, whose minus may also be the one that word processors write. */
bool number_read(const char *text, double *number);
