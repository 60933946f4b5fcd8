/* The command line. */
#pragma once

#include "figure.h"

enum {
    EXIT_USAGE = 2
};

struct options {
    struct figure figure;
    int method; /* an index into the family's methods */
    bool points, trace, compare, show;
    const char *output, *socket; /* or NULL */
    int cell;
    int width, height; /* the largest size of the `output` picture */
};

/* Returns false if the program should exit with `status`, because help or an error was printed. */
bool options_parse(struct options *options, int argc, char **argv, int *status);

/* Prints a line to standard error, and returns false. */
__attribute__((format(printf, 1, 2))) bool print_error(const char *format, ...);
