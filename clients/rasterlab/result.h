/* What a method made of a figure, and how good that is. */
#pragma once

#include "figure.h"

struct cell {
    struct pixel at;
    unsigned order; /* of its first plotting */
    unsigned times;
};

struct result {
    const struct method *method;
    struct cell *cells; /* each pixel once, by rows and then by columns */
    size_t count;
    size_t repeats; /* plottings of a pixel after its first */

    /* From result_measure. */
    size_t gaps;
    double distance; /* the greatest */
    double seconds;
};

/* Each returns false if memory runs out. `trace` may be NULL. */
bool result_init(struct result *result, const struct figure *figure, const struct method *method,
                 FILE *trace);
bool result_measure(struct result *result, const struct figure *figure);
bool result_print_points(const struct result *result, FILE *out);

void result_finish(struct result *result);

/* How many pixels just one of the two has. */
size_t result_difference(const struct result *a, const struct result *b);
