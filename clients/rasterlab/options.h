/* The command line. */
#pragma once

#include "figure.h"

enum {
    EXIT_USAGE = 2
};

struct options {
    struct figure figure;
    int method; /* its place in the family */
    bool points, trace, compare, show;
    const char *output, *socket; /* or NULL */
    int cell;
    int width, height; /* the most that `output` may have */
};

/* False if there is nothing more to do: it has printed help or a complaint, and set `status`. */
bool options_parse(struct options *options, int argc, char **argv, int *status);

/* A line on standard error. Returns false. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);
