#include "true_blur.h"

#include <math.h>
#include <stdlib.h>

#include "sheet.h"

static void blur_line(double *values, int32_t length, ptrdiff_t step, const double *weights,
                      int32_t reach)
{
    double *line = allocate(length * sizeof *line);
    for (int32_t i = 0; i < length; i++)
        line[i] = values[i * step];
    for (int32_t i = 0; i < length; i++) {
        double sum = line[i] * weights[0];
        for (int32_t k = 1; k <= reach; k++)
            sum += (line[max32(i - k, 0)] + line[min32(i + k, length - 1)]) * weights[k];
        values[i * step] = sum;
    }
    free(line);
}

void true_blur(double *values, int32_t width, int32_t height, double sigma)
{
    int32_t reach = (int32_t)ceil(5 * sigma);
    double *weights = allocate((reach + 1) * sizeof *weights), total = weights[0] = 1;
    for (int32_t k = 1; k <= reach; k++) {
        weights[k] = exp(-k * k / (2 * sigma * sigma));
        total += 2 * weights[k];
    }
    for (int32_t k = 0; k <= reach; k++)
        weights[k] /= total;
    for (int32_t y = 0; y < height; y++)
        blur_line(values + y * width, width, 1, weights, reach);
    for (int32_t x = 0; x < width; x++)
        blur_line(values + x, height, width, weights, reach);
    free(weights);
}
