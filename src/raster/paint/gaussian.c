#include "raster/paint/gaussian.h"

/* e to the power of -x, for x up to 50. C libraries' own exp differ in the last bit. */
static double decay(double x)
{
    const int halvings = 10;
    double value = 1;
    for (int n = 8; n > 0; n--)
        value = 1 - value * x / (n << halvings);
    for (int i = 0; i < halvings; i++)
        value *= value;
    return value;
}

/* The ratio of one sample to the one before shrinks by a constant factor. */
void gaussian_init(struct gaussian *gaussian, double sigma)
{
    double *tails = gaussian->tails;
    int32_t count = gaussian->count = (int32_t)(4 * sigma) + 3;
    double ratio = sigma > 0.1 ? decay(0.5 / (sigma * sigma)) : 0, factor = ratio * ratio;
    tails[0] = 1;
    for (int32_t i = 1; i < count; i++, ratio *= factor)
        tails[i] = tails[i - 1] * ratio;
    for (int32_t i = count - 1; i > 0; i--)
        tails[i - 1] += tails[i];
    double scale = 1 / (tails[0] + tails[1]);
    for (int32_t i = 0; i < count; i++)
        tails[i] *= scale;
}
