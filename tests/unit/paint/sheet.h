/* Something to draw on, and random things to draw. */
#pragma once

#include "raster/paint/gradient.h"
#include "raster/paint/image.h"
#include "unit.h"

struct sheet {
    struct pen pen; /* clipped to the whole sheet, on the best tier */
    struct workspace workspace;
    int32_t width, height;
};

/* malloc that does not fail. */
void *allocate(size_t bytes);

void sheet_init(struct sheet *sheet, int32_t width, int32_t height, uint32_t color);
void sheet_finish(struct sheet *sheet);
void sheet_clear(struct sheet *sheet, uint32_t color);
void sheet_assert_equal(const struct sheet *a, const struct sheet *b);

static inline uint32_t *sheet_at(const struct sheet *sheet, int32_t x, int32_t y)
{
    return sheet->pen.pixels + y * sheet->pen.stride + x;
}

/* Fails unless each channel of the pixel is that close to `expected`: blue, green, red, alpha. */
void sheet_assert_near(const struct sheet *sheet, int32_t x, int32_t y, const double expected[4],
                       double tolerance);

/* The greatest difference in any channel. */
int color_distance(uint32_t a, uint32_t b);

double random_real(uint64_t *seed, double low, double high);

/* Scales, then turns, then moves. */
struct matrix matrix_of(double scale_x, double scale_y, double radians, double x, double y);

/* Noise with no padding, which ends where an unreadable page begins. */
struct image noise_create(uint64_t *seed, int32_t width, int32_t height, enum image_format format);
void noise_destroy(struct image *image);

/* A gradient across about 100 pixels. `stops` has room for 8. */
struct gradient_spec random_gradient(uint64_t *seed, struct gradient_stop *stops);

/* Paints the whole sheet. */
void sheet_paint_gradient(struct sheet *sheet, const struct gradient_spec *spec);
