/* The sweep turns coverage cells into pixels, by a running sum along each row. Each SIMD tier has
 * its own kernels. */
#pragma once

#include "raster/matrix.h"
#include "raster/pen.h"
#include "raster/smooth/cells.h"

enum {
    SWEEP_CELLS = WORKSPACE_CELLS / 8 * 7, /* the most in a strip; the rest holds the marks */
    DISC_LEAST_RADIUS = 6,                 /* a tighter curve is too far from straight in a pixel */
    DISC_MOST_RADIUS = 2000, /* above this, the radius squared is not exact in a float */
    RING_LEAST_RADIUS = 4,   /* as for a disc, but an arc has a level more of tolerance */
    RING_MOST_RADIUS = DISC_MOST_RADIUS,
    RING_ROWS = 16, /* the most spans in a call */
};

/* A filled circle, or a filled rectangle with quarters of one as its corners. */
struct disc {
    struct box box;
    int32_t radius; /* to the centres of the outermost pixels */
};

/* The area between two circles about one centre, which is `offset` from the middle of `pixel`. */
struct ring {
    struct point pixel;
    struct vec offset;   /* half a pixel at most, each way */
    double radius, hole; /* the hole's radius is 0 for a whole circle */
};

/* Columns of a row, inside the clip. Painting narrows them to the ring, and sets the hole's. */
struct ring_span {
    int32_t from, to, hole_from, hole_to;
};

struct sweep_kernels {
    /* Paints the strip, and leaves its cells and marks zero. */
    void (*strip)(const struct pen *pen, const struct strip *strip, bool even_odd);
    /* Paints a disc without cells, by computing the coverage of its rim directly. */
    void (*disc)(const struct pen *pen, const struct disc *disc);
    /* The same for the parts of a ring that lie in a span of each row from `y` on. */
    void (*ring)(const struct pen *pen, const struct ring *ring, int32_t y, struct ring_span *spans,
                 int32_t count);
    cells_short_edge_kernel *add_short_edges;
};

extern const struct sweep_kernels sweep_portable, sweep_sse2, sweep_avx2, sweep_neon;

/* The even-odd rule keeps the low 17 bits of a sum, as a signed number. Its magnitude then rises
 * and falls with every CELL_FULL. Returns how far to shift a sum left and back to get that. */
static inline int sweep_fold(bool even_odd)
{
    return even_odd ? 15 : 0;
}

/* Converts a running sum to coverage from 0 to 255. Every tier must give exactly this. */
static inline uint32_t sweep_coverage(uint32_t sum, int fold)
{
    int32_t folded = (int32_t)(sum << fold) >> fold;
    uint32_t area = folded < 0 ? -(uint32_t)folded : (uint32_t)folded;
    uint32_t coverage = (area - (area >> 8) + 128) >> 8;
    return coverage < 255 ? coverage : 255;
}
