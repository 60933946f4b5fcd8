/* Coverage by exact area. A strip of rows has one cell for each pixel. An edge adds to the cells it
 * crosses, so that a row's running sum is the signed area covered in each pixel. Nothing is sorted.
 *
 * What an edge adds to a row depends on nothing but the edge and the row, and whatever falls beside
 * the strip goes to the row's nearest cell. That is why a clip never changes a pixel. */
#pragma once

#include <stddef.h>

#include "base/box.h"

enum {
    SUBPIXEL = 256,        /* an edge's units in a pixel */
    CELL_FULL = 65536,     /* the sum for a pixel that is covered once */
    CELLS_BLOCK = 8,       /* cells that share one byte of `marks` */
    CELLS_BATCH = 128,     /* the most edges in a call */
    CELLS_SHORT_ROWS = 16, /* the height of the tallest edge that counts as short */
    CELLS_OVERRUN = 3,     /* cells that a row has past the strip's width */
};

/* Its direction gives the sign of its winding. */
struct edge {
    int32_t x0, y0, x1, y1;
};

struct strip;

/* The part of cells_add_edges for edges that are short, and move at most a pixel across in each
 * row. Each reaches into the strip's rows, and is not level. */
typedef void cells_short_edge_kernel(const struct strip *strip, const struct edge *const *edges,
                                     uint32_t count);

/* Every row must add up to zero: an outline is closed, even if that is beyond the strip's side. */
struct strip {
    struct box box;
    int32_t *cells;
    uint8_t *marks; /* for each block of cells, whether it may hold something */
    int32_t stride; /* whole blocks */
    /* The pixels that the strip will paint, from its top left corner. Loading them into the cache
     * takes longer than all the arithmetic, so they are prefetched while edges are added. */
    const uint32_t *pixels;
    ptrdiff_t pixel_stride;
    cells_short_edge_kernel *add_short_edges;
};

/* A box of pixels with every side moved inwards by `inset`. Its corners are quarters of an
 * ellipse. */
struct round_box {
    struct box box;
    double inset, rx, ry;
};

static inline void cells_mark(uint8_t *marks, int32_t index)
{
    marks[(uint32_t)index / CELLS_BLOCK] = 0xff;
}

/* A sum may wrap around, but that would show only at a winding number of 65,536. */
static inline void cells_add(int32_t *cells, int32_t index, int32_t amount)
{
    cells[index] = (int32_t)((uint32_t)cells[index] + (uint32_t)amount);
}

void cells_add_edges(const struct strip *strip, const struct edge *edges, uint32_t count);

/* Without anti-aliasing: an edge covers the pixels whose centres are on it or to its right. */
void cells_sample_edges(const struct strip *strip, const struct edge *edges, uint32_t count);

/* Adds a rounded box without flattening it, so the result is exactly symmetric. `sign` is 1, or -1
 * to cut a hole. */
void cells_add_round_box(const struct strip *strip, const struct round_box *round, int32_t sign);
