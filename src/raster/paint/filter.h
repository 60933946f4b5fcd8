/* The inner loops of blurs and of box shadows. They use only integers, and every tier gives the
 * same result. */
#pragma once

#include "raster/paint/blur.h"

enum {
    FILTER_SLOT = 64,  /* bytes; see blur.c */
    FILTER_BLOCK = 16, /* the most bytes that a kernel works on at once */
    FILTER_BITS = 14,  /* in the fraction of a profile's values, and of an edge's weights */
    FILTER_ONE = 1 << FILTER_BITS,
};

/* A sharp edge, once it is blurred. values[i] is the coverage i columns right of the first covered
 * one: 0 before -reach, and FILTER_ONE from `reach` on. FILTER_BLOCK + 1 more are stored each way.
 */
struct profile {
    const int16_t *values;
    int32_t reach;
};

/* An edge inside a pixel is two sharp edges, at `column` and the next, that share its weight. */
struct blurred_edge {
    int32_t column;
    int16_t weights[2];
};

struct filter_kernels {
    /* Blurs the first `bytes` of each slot of a line. A margin of copies of the end slots lies on
     * each side. The result is stored from the start of the first margin. */
    void (*blur)(uint8_t *line, int32_t length, int32_t bytes, const struct blur *blur);
    /* Column i of `from` becomes row i of `to`. A pixel has `depth` bytes, which is 1 or 4. */
    void (*transpose)(uint8_t *to, ptrdiff_t to_pitch, const uint8_t *from, ptrdiff_t from_pitch,
                      int32_t columns, int32_t rows, int32_t depth);
    /* The coverage of columns x0 to x1 - 1 is the sum of the edges, which are in order from left to
     * right. `to` has room for FILTER_BLOCK more bytes. */
    void (*sum_edges)(uint8_t *to, int32_t x0, int32_t x1, const struct blurred_edge *edges,
                      int32_t count, struct profile profile);
};

extern const struct filter_kernels filter_portable, filter_sse2, filter_avx2, filter_neon;

const struct filter_kernels *filter_for(enum simd_tier tier);

/* In slots. A knot that is further away than the line is long sees only an end slot. */
static inline int32_t filter_margin(const struct blur *blur, int32_t length)
{
    return min32(blur->distances[BLUR_KNOTS - 1], length);
}
