/* The least-squares fit of a touch screen's calibration matrix, which maps raw touches to the
 * targets that the user aimed at. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Coordinates run from 0 to 1. */
struct point {
    double x, y;
};

struct sample {
    struct point raw, target;
};

/* Converts a point of the screen to the panel's own coordinates. `rotation` is the display's, in
 * degrees clockwise. */
struct point fit_unrotate(struct point point, int rotation);

/* Finds a to f in x' = a x + b y + c, y' = d x + e y + f. Returns false if the touches all lie on
 * one line, or nearly so. */
bool fit_matrix(const struct sample *samples, size_t count, double matrix[6]);

/* The largest distance between a sample's target and its raw touch mapped by the matrix. */
double fit_max_error(const struct sample *samples, size_t count, const double matrix[6]);
