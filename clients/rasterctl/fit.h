/* The matrix that takes touches to where they were aimed, by least squares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Coordinates run from 0 to 1. */
struct spot {
    double x, y;
};

struct sample {
    struct spot raw, aim;
};

/* Where a spot of the picture lies on a panel that shows it turned clockwise. */
struct spot fit_unrotate(struct spot spot, int rotation);

/* Finds a to f in x' = a x + b y + c, y' = d x + e y + f. False if the touches are all on a line,
 * or nearly so. */
bool fit_matrix(const struct sample *samples, size_t count, double matrix[6]);

/* How far the matrix leaves the worst sample from its aim. */
double fit_worst_miss(const struct sample *samples, size_t count, const double matrix[6]);
