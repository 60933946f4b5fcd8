/* A Gaussian blur, in place, whose time does not grow with its radius.
 *
 * It takes two passes, along the rows and then down the columns. Each pass is cut into strips that
 * share no pixels, so threads may take them in any order; but the first pass must end before the
 * second begins. Past the area's edges its outer pixels repeat.
 *
 * A pixel's result depends only on the pixels within `reach` of it, and not on where the area lies.
 * So part of a picture can be blurred by itself, if a margin of `reach` is blurred with it. */
#pragma once

#include <stddef.h>

#include "base/plane.h"
#include "base/simd.h"
#include "raster/paint/gaussian.h"

enum {
    BLUR_KNOTS = 6
};

/* The weight of a pixel i pixels away is the sum, over the knots that are further away than that,
 * of bend * (distance - i). The weights add up to very nearly 1 << shift. */
struct blur {
    int32_t reach; /* in pixels; 0 if the blur changes nothing */
    int32_t shift;
    int16_t distances[BLUR_KNOTS], bends[BLUR_KNOTS];
};

/* Neither side is longer than 32,768 pixels. The area may be empty. */
struct blur_area {
    uint8_t *pixels; /* the top left one */
    ptrdiff_t pitch; /* in bytes */
    int32_t width, height;
    int32_t depth; /* bytes in a pixel: 1 for coverage, 4 for premultiplied ARGB */
};

enum blur_pass {
    BLUR_ROWS,
    BLUR_COLUMNS
};

static inline struct blur_area blur_area_of_plane(struct plane plane, struct box box)
{
    return (struct blur_area){(uint8_t *)plane_at(plane, box.x0, box.y0), plane.stride * 4,
                              box.x1 - box.x0, box.y1 - box.y0, 4};
}

/* `sigma` is the standard deviation in pixels, from 0 to GAUSSIAN_SIGMA_MOST. */
struct blur blur_plan(double sigma);

/* The bytes that one thread needs for an area of that size or less. They grow with the longer side
 * only, to at most 2.2 MB. */
size_t blur_scratch_size(const struct blur *blur, int32_t width, int32_t height);

/* Roughly how many nanoseconds both passes take on one thread. */
uint64_t blur_cost(const struct blur *blur, int32_t width, int32_t height, int32_t depth);

int32_t blur_strip_count(const struct blur_area *area, enum blur_pass pass);

void blur_strip(const struct blur *blur, const struct blur_area *area, enum blur_pass pass,
                int32_t strip, void *scratch, enum simd_tier simd);

/* Every strip of both passes. */
void blur_whole(const struct blur *blur, const struct blur_area *area, void *scratch,
                enum simd_tier simd);
