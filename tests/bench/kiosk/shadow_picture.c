#include "shadow_picture.h"

#include <math.h>
#include <stdlib.h>

#include "trial.h"

/* The coverage of a pixel of the card, from its distance to the outline. */
static double covered(int32_t x, int32_t y, int32_t width, int32_t height, int32_t radius)
{
    double across = max32(radius - min32(x, width - 1 - x), 0);
    double down = max32(radius - min32(y, height - 1 - y), 0);
    return fmin(fmax(radius + 1 - hypot(across, down), 0), 1);
}

/* Blurs each row by a Gaussian, and stores it as a column. */
static void blur_and_turn(double *to, const double *from, int32_t width, int32_t height,
                          const struct card_shadow *shadow)
{
    double sigma = shadow->blur / 2.0;
    for (int32_t i = 0; i < width * height; i++) {
        int32_t x = i % width, y = i / width;
        double sum = 0, total = 0;
        for (int32_t k = -shadow->margin; k <= shadow->margin; k++) {
            double weight = exp(-k * k / (2 * sigma * sigma));
            sum += x + k >= 0 && x + k < width ? weight * from[i + k] : 0;
            total += weight;
        }
        to[x * height + y] = sum / total;
    }
}

struct bitmap shadow_picture(int32_t width, int32_t height, int32_t radius,
                             const struct card_shadow *shadow)
{
    struct bitmap picture = {NULL, width + 2 * shadow->margin, height + 2 * shadow->margin, false};
    size_t count = (size_t)picture.width * picture.height;
    double *upright = calloc(2 * count, sizeof *upright), *turned = upright + count;
    picture.pixels = malloc(count * sizeof *picture.pixels);
    trial_require(upright && picture.pixels, "out of memory");
    for (size_t i = 0; i < count; i++)
        upright[i] = covered((int32_t)(i % picture.width) - shadow->margin,
                             (int32_t)(i / picture.width) - shadow->margin, width, height, radius);
    blur_and_turn(turned, upright, picture.width, picture.height, shadow);
    blur_and_turn(upright, turned, picture.height, picture.width, shadow);
    for (size_t i = 0; i < count; i++)
        picture.pixels[i] = (uint32_t)lround(upright[i] * shadow->alpha) << 24;
    free(upright);
    return picture;
}
