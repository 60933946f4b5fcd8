#include "fit.h"

#include <math.h>

struct spot fit_unrotate(struct spot spot, int rotation)
{
    for (; rotation > 0; rotation -= 90)
        spot = (struct spot){1 - spot.y, spot.x};
    return spot;
}

static double aim_along(const struct sample *sample, int axis)
{
    return axis ? sample->aim.y : sample->aim.x;
}

/* About the mean of the touches, the normal equations are two by two. */
static bool fit_axis(const struct sample *samples, size_t count, int axis, double row[3])
{
    double n = (double)count, mean_x = 0, mean_y = 0, mean_aim = 0;
    for (size_t i = 0; i < count; i++) {
        mean_x += samples[i].raw.x / n;
        mean_y += samples[i].raw.y / n;
        mean_aim += aim_along(&samples[i], axis) / n;
    }
    double xx = 0, xy = 0, yy = 0, x_aim = 0, y_aim = 0;
    for (size_t i = 0; i < count; i++) {
        double x = samples[i].raw.x - mean_x, y = samples[i].raw.y - mean_y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
        x_aim += x * aim_along(&samples[i], axis);
        y_aim += y * aim_along(&samples[i], axis);
    }
    double determinant = xx * yy - xy * xy;
    /* The first is one spot touched over and over, the second a line. */
    if (xx + yy < 1e-4 || determinant < 1e-3 * (xx + yy) * (xx + yy))
        return false;
    row[0] = (x_aim * yy - y_aim * xy) / determinant;
    row[1] = (y_aim * xx - x_aim * xy) / determinant;
    row[2] = mean_aim - row[0] * mean_x - row[1] * mean_y;
    return true;
}

bool fit_matrix(const struct sample *samples, size_t count, double matrix[6])
{
    return fit_axis(samples, count, 0, matrix) && fit_axis(samples, count, 1, matrix + 3);
}

double fit_worst_miss(const struct sample *samples, size_t count, const double matrix[6])
{
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        struct spot raw = samples[i].raw, aim = samples[i].aim;
        worst = fmax(worst, hypot(matrix[0] * raw.x + matrix[1] * raw.y + matrix[2] - aim.x,
                                  matrix[3] * raw.x + matrix[4] * raw.y + matrix[5] - aim.y));
    }
    return worst;
}
