/* Coverage by exact area. A strip of rows has one cell for each pixel. An edge adds to the cells it
 * crosses, so that a row's running sum is the signed area covered in each pixel. Nothing is sorted.
 *
 * What an edge adds to a row depends on nothing but the edge and the row, and whatever falls left
 * of the strip goes to its first cell. That is why a clip never changes a pixel. */
#pragma once

#include "base/box.h"

enum {
    SUBPIXEL = 256,     /* an edge's units in a pixel */
    CELL_FULL = 65536,  /* the sum for a pixel that is covered once */
    CELLS_OVERRUN = 16, /* how far edges and vectors may go past a row's last marked unit */
    STRIP_ROWS = 64,
};

/* Its direction gives the sign of its winding. */
struct edge {
    int32_t x0, y0, x1, y1;
};

struct strip {
    struct box box;
    int32_t *cells;
    int32_t stride;
    int32_t unit_shift;         /* a unit is 1 << unit_shift cells */
    uint64_t marks[STRIP_ROWS]; /* for each row, a bit for each unit that may hold something */
};

/* A box of pixels, drawn in by `inset` on all sides, whose corners are quarters of an ellipse. */
struct round_box {
    struct box box;
    double inset, rx, ry;
};

/* The marks for cells `first` to `last`. */
static inline uint64_t cells_marks(int32_t first, int32_t last, int32_t unit_shift)
{
    return (UINT64_C(2) << (last >> unit_shift)) - (UINT64_C(1) << (first >> unit_shift));
}

void cells_add_edges(struct strip *strip, const struct edge *edges, uint32_t count);

/* Without anti-aliasing: an edge covers the pixels whose centres are on it or to its right. */
void cells_sample_edges(struct strip *strip, const struct edge *edges, uint32_t count);

/* Needs no flattening, and is exactly symmetric. `sign` is 1, or -1 to cut a hole. */
void cells_add_round_box(struct strip *strip, const struct round_box *round, int32_t sign);
