/* Adds short edges to cells. Curves, round joins and charts are made of such edges, whose branches
 * would take longer than their arithmetic. So they are first cut into a list of pieces, one for
 * each row, which plain loops then go through. Every product is exact in a float, but for a
 * piece's place along its edge. */
#pragma once

#include <stdlib.h>

#include "raster/smooth/sweep_solid.h"

enum {
    PIECES_MOST = 256, /* that are listed at a time */
    PIECES_ROOM = PIECES_MOST + CELLS_SHORT_ROWS + 1 + 2 * FLOAT_LANES,
};

/* Places are in subpixels from the strip's left side. Heights have the signs of their edges. */
struct pieces {
    int32_t rows[PIECES_ROOM], from[PIECES_ROOM], to[PIECES_ROOM], heights[PIECES_ROOM];
};

/* Lists the pieces that lie in the box after the first `count`. Returns the new count. */
SWEEP_INLINE int32_t pieces_cut(struct pieces *pieces, int32_t count, const struct edge *edge,
                                struct box box)
{
    const int32_t bias = 2 * CELLS_SHORT_ROWS * SUBPIXEL; /* so that rounding is never negative */
    int32_t dx = edge->x1 - edge->x0, dy = edge->y1 - edge->y0, upwards = dy >> 31;
    int32_t top = edge->y0 + (dy & upwards) - box.y0 * SUBPIXEL, height = abs(dy);
    int32_t top_x = edge->x0 + (dx & upwards) - box.x0 * SUBPIXEL - bias;
    int32_t first = max32(top >> 8, 0), end = min32((top + height + 255) >> 8, box.y1 - box.y0);
    float slope = (float)dx / (float)dy;
    int_lanes rows = lane_numbers() + first;
    for (int32_t i = count; i < count + end - first; i += FLOAT_LANES, rows += FLOAT_LANES) {
        int_lanes start = rows * SUBPIXEL - top, upper = ints_at_least_0(start);
        int_lanes lower = height - ints_at_least_0(height - SUBPIXEL - start);
        ints_store(pieces->rows + i, rows);
        ints_store(pieces->from + i, to_ints(to_floats(upper) * slope + (bias + 0.5F)) + top_x);
        ints_store(pieces->to + i, to_ints(to_floats(lower) * slope + (bias + 0.5F)) + top_x);
        ints_store(pieces->heights + i, ((lower - upper) ^ upwards) - upwards);
    }
    return count + end - first;
}

/* As for a steep edge in cells.c, a piece is taken to lie in its first pixel, and is corrected by
 * the triangle that reaches into the second. */
SWEEP_INLINE void pieces_add(const struct strip *strip, struct pieces *pieces, int32_t count)
{
    int32_t columns[PIECES_ROOM], amounts[3][PIECES_ROOM];
    ints_store(pieces->from + count, (int_lanes){0});
    ints_store(pieces->to + count, (int_lanes){0});
    ints_store(pieces->heights + count, (int_lanes){0});
    for (int32_t i = 0; i < count; i += FLOAT_LANES) {
        int_lanes from = ints_load(pieces->from + i), to = ints_load(pieces->to + i);
        int_lanes left = from - ints_at_least_0(from - to), run = from + to - 2 * left;
        int_lanes heights = ints_load(pieces->heights + i);
        float_lanes height = to_floats(heights), start = to_floats(left & (SUBPIXEL - 1));
        float_lanes over = lanes_at_least_0(start + to_floats(run) - SUBPIXEL);
        int_lanes tip = to_ints(height * over * over / to_floats(2 * run - (run == 0)));
        int_lanes missed = to_ints(height * (start + to_floats(run) / 2));
        ints_store(columns + i, left >> 8);
        ints_store(amounts[0] + i, heights * SUBPIXEL - missed + tip);
        ints_store(amounts[1] + i, missed - 2 * tip);
        ints_store(amounts[2] + i, tip);
    }
    int32_t width = strip->box.x1 - strip->box.x0;
    for (int32_t i = 0; i < count; i++) {
        int32_t start = pieces->rows[i] * strip->stride, column = columns[i];
        if (__builtin_expect((uint32_t)column <= (uint32_t)width, 1)) {
            __builtin_prefetch(strip->pixels + pieces->rows[i] * strip->pixel_stride + column, 1);
            cells_add(strip->cells, start + column, amounts[0][i]);
            cells_add(strip->cells, start + column + 1, amounts[1][i]);
            cells_add(strip->cells, start + column + 2, amounts[2][i]);
            cells_mark(strip->marks, start + column);
            cells_mark(strip->marks, start + column + 2);
            continue;
        }
        for (int k = 0; k < 3; k++) {
            int32_t index = start + min32(max32(column + k, 0), width);
            cells_add(strip->cells, index, amounts[k][i]);
            cells_mark(strip->marks, index);
        }
    }
}

static void sweep_add_short_edges(const struct strip *strip, const struct edge *const *edges,
                                  uint32_t edge_count)
{
    const struct strip copy = *strip; /* a local copy, which stores to the marks cannot alias */
    struct pieces pieces;
    for (uint32_t i = 0; i < edge_count;) {
        int32_t count = 0;
        for (; i < edge_count && count < PIECES_MOST; i++)
            count = pieces_cut(&pieces, count, edges[i], copy.box);
        pieces_add(&copy, &pieces, count);
    }
}
