/* A calibration matrix as text: six numbers, as in the config file and in udev's rules. */
#pragma once

#include <stdbool.h>

/* Reads six numbers with spaces between them, and moves `text` past them. */
bool calibration_matrix_read(const char **text, double matrix[6]);

/* Whether it puts every touch on one line. */
static inline bool calibration_matrix_is_singular(const double matrix[6])
{
    return matrix[0] * matrix[4] == matrix[1] * matrix[3];
}
