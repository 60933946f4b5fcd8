/* The Gaussian is replaced by straight lines between a few knots. The second difference of such a
 * kernel is 0 except at the knots, so a pixel costs two samples for each knot and two running sums,
 * whatever the radius. The sums are exact integers. That makes the result independent of where a
 * line begins, and since no weight is negative, colour never exceeds alpha.
 *
 * A strip is copied into scratch memory as a line of slots. A slot holds a piece of one row when
 * columns are blurred, and a piece of one column when rows are. So one kernel does both passes. */
#include "raster/paint/blur.h"

#include <math.h>
#include <string.h>

#include "raster/paint/filter.h"

/* A knot lies `sigmas * sigma + pixels` from the centre, rounded down. These were found by a search
 * for the least error over all sigmas. */
static const struct {
    double sigmas, pixels;
} KNOTS[BLUR_KNOTS] = {{0.27, 0.29}, {0.61, -0.12}, {1.47, 0.56},
                       {1.9, 0.24},  {2.35, 0.74},  {3.19, 0.96}};

static double triangular(int32_t n)
{
    return n * (n + 1.0) / 2;
}

/* From the outside in, each bend gives the kernel the Gaussian's tail from the next knot on. The
 * last makes up the total. Returns false if a bend needs more than 16 bits. */
static bool choose_bends(struct blur *blur, const struct gaussian *gaussian)
{
    const int16_t *distances = blur->distances;
    for (int knot = BLUR_KNOTS - 1; knot >= 0; knot--) {
        int32_t from = knot ? distances[knot - 1] : 0;
        double wanted = (knot ? gaussian_tail(gaussian, from) : 1) * (1 << blur->shift), share = 0;
        for (int other = BLUR_KNOTS - 1; other >= knot; other--) {
            int32_t length = distances[other] - from;
            share = knot ? triangular(length) : length * length;
            wanted -= other > knot ? blur->bends[other] * share : 0;
        }
        double bend = floor(wanted / share + 0.5);
        if (fabs(bend) > INT16_MAX)
            return false;
        blur->bends[knot] = (int16_t)bend;
    }
    return true;
}

struct blur blur_plan(double sigma)
{
    struct gaussian gaussian;
    gaussian_init(&gaussian, sigma);
    struct blur blur = {.shift = 24};
    for (int32_t knot = 0, distance = 0; knot < BLUR_KNOTS; knot++) {
        distance = max32(distance + 1, (int32_t)(KNOTS[knot].sigmas * sigma + KNOTS[knot].pixels));
        blur.distances[knot] = (int16_t)distance;
    }
    while (!choose_bends(&blur, &gaussian))
        blur.shift--;
    for (int knot = 0; knot < BLUR_KNOTS; knot++)
        if (blur.bends[knot])
            blur.reach = blur.distances[knot] - 1;
    return blur;
}

size_t blur_scratch_size(const struct blur *blur, int32_t width, int32_t height)
{
    int32_t length = max32(max32(width, height), 0);
    return (size_t)(length + 2 * filter_margin(blur, length)) * FILTER_SLOT;
}

static int32_t strips_for(int32_t bytes)
{
    return (bytes + FILTER_SLOT - 1) / FILTER_SLOT;
}

uint64_t blur_cost(const struct blur *blur, int32_t width, int32_t height, int32_t depth)
{
    const uint64_t ns_a_slot = 48, ns_a_strip = 400;
    if (!blur->reach || width <= 0 || height <= 0)
        return 0;
    return strips_for(height * depth) * (ns_a_strip + ns_a_slot * width) +
           strips_for(width * depth) * (ns_a_strip + ns_a_slot * height);
}

int32_t blur_strip_count(const struct blur_area *area, enum blur_pass pass)
{
    if (area->width <= 0 || area->height <= 0)
        return 0;
    return strips_for((pass == BLUR_ROWS ? area->height : area->width) * area->depth);
}

/* Blurs the first `bytes` of each slot. The result begins one margin before `line`. */
static void blur_line(const struct blur *blur, uint8_t *line, int32_t length, int32_t bytes,
                      const struct filter_kernels *kernels)
{
    uint8_t *last = line + (length - 1) * FILTER_SLOT;
    for (int32_t i = filter_margin(blur, length); i > 0; i--) {
        memcpy(line - i * FILTER_SLOT, line, FILTER_SLOT);
        memcpy(last + i * FILTER_SLOT, last, FILTER_SLOT);
    }
    kernels->blur(line, length, bytes, blur);
}

static void copy_rows(uint8_t *to, ptrdiff_t to_pitch, const uint8_t *from, ptrdiff_t from_pitch,
                      int32_t bytes, int32_t rows)
{
    for (; rows > 0; rows--, to += to_pitch, from += from_pitch)
        if (bytes == FILTER_SLOT)
            memcpy(to, from, FILTER_SLOT); /* which needs no call */
        else
            memcpy(to, from, bytes);
}

void blur_strip(const struct blur *blur, const struct blur_area *area, enum blur_pass pass,
                int32_t strip, void *scratch, enum simd_tier simd)
{
    if (!blur->reach)
        return;
    const struct filter_kernels *kernels = filter_for(simd);
    int32_t depth = area->depth, length = pass == BLUR_ROWS ? area->width : area->height;
    int32_t across = pass == BLUR_ROWS ? area->height : area->width;
    int32_t bytes = min32(across * depth - strip * FILTER_SLOT, FILTER_SLOT);
    uint8_t *line = (uint8_t *)scratch + filter_margin(blur, length) * FILTER_SLOT;
    if (pass == BLUR_ROWS) {
        uint8_t *pixels = area->pixels + strip * (FILTER_SLOT / depth) * area->pitch;
        kernels->transpose(line, FILTER_SLOT, pixels, area->pitch, length, bytes / depth, depth);
        blur_line(blur, line, length, bytes, kernels);
        kernels->transpose(pixels, area->pitch, scratch, FILTER_SLOT, bytes / depth, length, depth);
    } else {
        uint8_t *pixels = area->pixels + strip * FILTER_SLOT;
        copy_rows(line, FILTER_SLOT, pixels, area->pitch, bytes, length);
        blur_line(blur, line, length, bytes, kernels);
        copy_rows(pixels, area->pitch, scratch, FILTER_SLOT, bytes, length);
    }
}

void blur_whole(const struct blur *blur, const struct blur_area *area, void *scratch,
                enum simd_tier simd)
{
    for (enum blur_pass pass = BLUR_ROWS; pass <= BLUR_COLUMNS; pass++)
        for (int32_t strip = 0; strip < blur_strip_count(area, pass); strip++)
            blur_strip(blur, area, pass, strip, scratch, simd);
}
