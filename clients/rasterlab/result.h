/* The pixels that one method plotted for a figure, and measures of their quality. */
#pragma once

#include "figure.h"

struct cell {
    struct pixel at;
    unsigned order; /* when it was first plotted, counted from 0 */
    unsigned times;
};

struct result {
    const struct method *method;
    struct cell *cells; /* each pixel once, by rows and then by columns */
    size_t count;
    size_t repeats; /* how often a pixel was plotted again */

    /* From result_measure. */
    size_t gaps;
    double distance; /* of the pixel farthest from the ideal figure */
    double seconds;
};

/* Each returns false if memory runs out. `trace` may be NULL. */
bool result_init(struct result *result, const struct figure *figure, const struct method *method,
                 FILE *trace);
bool result_measure(struct result *result, const struct figure *figure);
bool result_print_points(const struct result *result, FILE *out);

void result_finish(struct result *result);

/* The number of pixels that are in one result but not in the other. */
size_t result_difference(const struct result *a, const struct result *b);
