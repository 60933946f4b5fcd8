#include "input/calibration_matrix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool calibration_matrix_read(const char **text, double matrix[6])
{
    for (int i = 0; i < 6; i++) {
        char *end;
        matrix[i] = strtod(*text, &end);
        if (end == *text || !(fabs(matrix[i]) <= 1000) || !strchr(" \t", *end))
            return false;
        *text = end;
    }
    return true;
}
