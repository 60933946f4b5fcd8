#include "fit.h"

#include <math.h>

struct point fit_unrotate(struct point point, int rotation)
{
    for (; rotation > 0; rotation -= 90)
        point = (struct point){1 - point.y, point.x};
    return point;
}

static double target_along(const struct sample *sample, int axis)
{
    return axis ? sample->target.y : sample->target.x;
}

/* Fits one row of the matrix. With the mean of the touches subtracted, the constant term drops out
 * and leaves a 2x2 system of normal equations. */
static bool fit_axis(const struct sample *samples, size_t count, int axis, double row[3])
{
    double n = (double)count, mean_x = 0, mean_y = 0, mean_target = 0;
    for (size_t i = 0; i < count; i++) {
        mean_x += samples[i].raw.x / n;
        mean_y += samples[i].raw.y / n;
        mean_target += target_along(&samples[i], axis) / n;
    }
    double xx = 0, xy = 0, yy = 0, x_target = 0, y_target = 0;
    for (size_t i = 0; i < count; i++) {
        double x = samples[i].raw.x - mean_x, y = samples[i].raw.y - mean_y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
        x_target += x * target_along(&samples[i], axis);
        y_target += y * target_along(&samples[i], axis);
    }
    double determinant = xx * yy - xy * xy;
    /* There is no stable solution if the touches are all in one place (the first test) or on one
     * line (the second). */
    if (xx + yy < 1e-4 || determinant < 1e-3 * (xx + yy) * (xx + yy))
        return false;
    row[0] = (x_target * yy - y_target * xy) / determinant;
    row[1] = (y_target * xx - x_target * xy) / determinant;
    row[2] = mean_target - row[0] * mean_x - row[1] * mean_y;
    return true;
}

bool fit_matrix(const struct sample *samples, size_t count, double matrix[6])
{
    return fit_axis(samples, count, 0, matrix) && fit_axis(samples, count, 1, matrix + 3);
}

double fit_max_error(const struct sample *samples, size_t count, const double matrix[6])
{
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        struct point raw = samples[i].raw, target = samples[i].target;
        worst = fmax(worst, hypot(matrix[0] * raw.x + matrix[1] * raw.y + matrix[2] - target.x,
                                  matrix[3] * raw.x + matrix[4] * raw.y + matrix[5] - target.y));
    }
    return worst;
}
