#include "raster/smooth/cells.h"

#include <stdlib.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

enum {
    SLOPE_SHIFT = 28,
    FINE_SHIFT = SLOPE_SHIFT - 8, /* from a walk's x to 16.16 pixels */
};
#define SLOPE_ONE (INT64_C(1) << SLOPE_SHIFT)

/* The part of an edge that lies in a strip, from the top down, measured from the strip's corner. */
struct walk {
    int32_t y, end; /* in subpixels */
    int64_t x;      /* in subpixels times SLOPE_ONE */
    int64_t slope;  /* what x gains for each subpixel down */
    int32_t sign;
    bool overhangs; /* it goes past the strip's left or right side */
};

ALWAYS_INLINE bool walk_init(struct walk *walk, const struct edge *edge, struct box box)
{
    int32_t top = min32(edge->y0, edge->y1) - box.y0 * SUBPIXEL;
    int32_t dx = edge->x1 - edge->x0, dy = edge->y1 - edge->y0;
    walk->y = max32(top, 0);
    walk->end = min32(top + abs(dy), (box.y1 - box.y0) * SUBPIXEL);
    int32_t left = min32(edge->x0, edge->x1);
    if (walk->y >= walk->end)
        return false;

    int32_t upwards = -(dy < 0);
    int32_t top_x = edge->x0 + (dx & upwards) - box.x0 * SUBPIXEL;
    walk->sign = upwards | 1;
    walk->slope = (int64_t)((double)dx * SLOPE_ONE / dy);
    walk->x = top_x * SLOPE_ONE + walk->slope * (walk->y - top);
    walk->overhangs = left < box.x0 * SUBPIXEL || left + abs(dx) > box.x1 * SUBPIXEL;
    return true;
}

/* One row's piece of an edge: its ends in 16.16 pixels, and its height in subpixels. */
struct piece {
    int32_t left, right, height;
};

ALWAYS_INLINE struct piece walk_step(struct walk *walk)
{
    int32_t next = min32((walk->y | (SUBPIXEL - 1)) + 1, walk->end);
    int32_t height = next - walk->y;
    int32_t from = (int32_t)(walk->x >> FINE_SHIFT);
    walk->x += walk->slope * height;
    walk->y = next;
    int32_t to = (int32_t)(walk->x >> FINE_SHIFT);
    return (struct piece){min32(from, to), max32(from, to), height};
}

/* The row of cells that an edge has reached. If `overhangs` is false, no column needs clamping. */
struct row {
    int32_t *cells;
    uint8_t *marks;
    const uint32_t *pixels;
    size_t stride;
    ptrdiff_t pixel_stride;
    int32_t width;
    bool overhangs;
};

ALWAYS_INLINE void row_go_down(struct row *row, uint32_t count)
{
    row->cells += count * row->stride;
    row->marks += count * (row->stride / CELLS_BLOCK);
    row->pixels += (ptrdiff_t)count * row->pixel_stride;
}

ALWAYS_INLINE struct row row_at(const struct strip *strip, int32_t y, bool overhangs)
{
    struct row row = {strip->cells,  strip->marks,        strip->pixels,
                      strip->stride, strip->pixel_stride, strip->box.x1 - strip->box.x0,
                      overhangs};
    row_go_down(&row, (uint32_t)y / SUBPIXEL);
    return row;
}

ALWAYS_INLINE int32_t row_index(const struct row *row, int32_t column)
{
    return row->overhangs ? min32(max32(column, 0), row->width) : column;
}

ALWAYS_INLINE void row_add(const struct row *row, int32_t column, int32_t amount)
{
    cells_add(row->cells, row_index(row, column), amount);
}

ALWAYS_INLINE void row_add_marked(const struct row *row, int32_t column, int32_t amount)
{
    row_add(row, column, amount);
    cells_mark(row->marks, row_index(row, column));
}

ALWAYS_INLINE void row_prefetch(const struct row *row, int32_t column)
{
    __builtin_prefetch(row->pixels + row_index(row, column), 1);
}

/* The area of a right triangle with one leg of `leg` (0 to 1 in 16.16), when the other is twice
 * `half_ratio` (also in 16.16) times as long. */
ALWAYS_INLINE int32_t triangle_area(uint32_t leg, uint32_t half_ratio)
{
    return (int32_t)((uint64_t)(leg * half_ratio >> 16) * leg >> 16);
}

/* An edge that is no flatter than 45 degrees lies in one or two pixels of each row. To avoid a
 * branch, it is taken to lie in the first, and then corrected by the triangle that reaches into the
 * second. */
ALWAYS_INLINE void add_steep_piece(struct row *row, struct piece piece, int32_t sign,
                                   uint32_t half_rise)
{
    int32_t column = piece.left >> 16, from = piece.left & 0xffff;
    int32_t run = piece.right - piece.left, height = sign * piece.height;
    int32_t tip = sign * triangle_area(max32(from + run - 0x10000, 0), half_rise);
    int32_t missed = height * (from + run / 2) >> 8;
    row_add_marked(row, column, height * SUBPIXEL - missed + tip);
    row_add(row, column + 1, missed - 2 * tip);
    row_add_marked(row, column + 2, tip);
    row_prefetch(row, column);
    row_prefetch(row, column + CELLS_BLOCK);
    row_go_down(row, 1);
}

ALWAYS_INLINE void add_steep(const struct strip *strip, struct walk walk, bool overhangs)
{
    struct row row = row_at(strip, walk.y, overhangs);
    int32_t run = (int32_t)(llabs(walk.slope) >> (SLOPE_SHIFT - 16));
    uint32_t half_rise = 0x80000000U / (run + 1);
    if (walk.y % SUBPIXEL)
        add_steep_piece(&row, walk_step(&walk), walk.sign, half_rise);

    /* Whole rows differ only in where they start. */
    int64_t step = walk.slope * SUBPIXEL, left = walk.x + (step < 0 ? step : 0);
    int32_t rows = (walk.end - walk.y) / SUBPIXEL;
    for (int32_t i = 0; i < rows; i++, left += step) {
        int32_t x = (int32_t)(left >> FINE_SHIFT);
        add_steep_piece(&row, (struct piece){x, x + run, SUBPIXEL}, walk.sign, half_rise);
    }
    walk.x += step * rows;
    walk.y += rows * SUBPIXEL;
    if (walk.y < walk.end)
        add_steep_piece(&row, walk_step(&walk), walk.sign, half_rise);
}

/* Along a flat edge coverage climbs evenly from pixel to pixel, between a triangle at each end. The
 * last pixel takes the remainder, so that a row adds up to exactly the piece's height. */
ALWAYS_INLINE void add_flat_piece(struct row *row, struct piece piece, int32_t sign, uint32_t rise)
{
    int32_t first = piece.left >> 16, last = piece.right >> 16;
    uint32_t half_rise = rise >> 17, from = piece.left & 0xffff, run = 0x10000 - from;
    int32_t covered = triangle_area(run, half_rise);
    row_add_marked(row, first, sign * covered);

    /* The coverage of each pixel in between is the edge's height at its middle. The loop may
     * include the last pixel too, so that it runs equally often in every whole row and its branch
     * is predicted. */
    int32_t column = first + 1, end = column + (((uint32_t)piece.right - piece.left) >> 16);
    uint64_t height = ((uint64_t)run * rise >> 16) + rise / 2;
    if (row->overhangs) {
        int32_t skipped = max32(min32(0, last - 1) - column, 0);
        column += skipped;
        height += (uint64_t)skipped * rise;
        end = min32(end, row->width + 1);
    }
    for (; column < end; column++, height += rise) {
        row_add_marked(row, column, sign * ((int32_t)(height >> 16) - covered));
        covered = (int32_t)(height >> 16);
    }

    int32_t rest = triangle_area(piece.right & 0xffff, half_rise);
    if (first == last)
        rest -= triangle_area(from, half_rise);
    row_add_marked(row, last, sign * (piece.height * SUBPIXEL - rest - covered));
    row_add_marked(row, last + 1, sign * rest);
    row_prefetch(row, first);
    row_prefetch(row, last + CELLS_BLOCK);
    row_go_down(row, 1);
}

ALWAYS_INLINE void add_flat(const struct strip *strip, struct walk walk, bool overhangs)
{
    struct row row = row_at(strip, walk.y, overhangs);
    uint32_t rise = (uint32_t)(0x1p32 * SLOPE_ONE / (double)llabs(walk.slope)); /* in 0.32 */
    do
        add_flat_piece(&row, walk_step(&walk), walk.sign, rise);
    while (walk.y < walk.end);
}

void cells_add_edges(const struct strip *strip, const struct edge *edges, uint32_t count)
{
    /* Sorting the edges takes no branch, and makes the branches that follow predictable. */
    struct box box = strip->box;
    const struct edge *short_edges[CELLS_BATCH], *long_edges[CELLS_BATCH];
    uint32_t short_count = 0, long_count = 0;
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        int32_t top = min32(edge->y0, edge->y1), bottom = max32(edge->y0, edge->y1);
        bool seen = max32(top, box.y0 * SUBPIXEL) < min32(bottom, box.y1 * SUBPIXEL);
        bool is_short = (bottom - top <= CELLS_SHORT_ROWS * SUBPIXEL) &
                        (abs(edge->x1 - edge->x0) <= max32(bottom - top, SUBPIXEL));
        short_edges[short_count] = edge;
        long_edges[long_count] = edge;
        short_count += seen & is_short;
        long_count += seen & !is_short;
    }
    if (short_count > 0)
        strip->add_short_edges(strip, short_edges, short_count);
    for (uint32_t i = 0; i < long_count; i++) {
        const struct edge *edge = long_edges[i];
        struct walk walk;
        if (!walk_init(&walk, edge, box))
            continue;
        bool steep = abs(edge->x1 - edge->x0) <= abs(edge->y1 - edge->y0);
        if (walk.overhangs && steep)
            add_steep(strip, walk, true);
        else if (walk.overhangs)
            add_flat(strip, walk, true);
        else if (steep)
            add_steep(strip, walk, false);
        else
            add_flat(strip, walk, false);
    }
}

void cells_sample_edges(const struct strip *strip, const struct edge *edges, uint32_t count)
{
    struct box box = strip->box;
    for (uint32_t i = 0; i < count; i++) {
        struct walk walk;
        if (!walk_init(&walk, &edges[i], box))
            continue;
        /* A slope that was rounded up must not carry x past a centre that the edge runs through. */
        int64_t slope_error = abs(edges[i].y1 - edges[i].y0);
        int32_t centre = ((walk.y + SUBPIXEL / 2 - 1) & -SUBPIXEL) + SUBPIXEL / 2;
        struct row row = row_at(strip, centre, true);
        for (; centre < walk.end; centre += SUBPIXEL, row_go_down(&row, 1)) {
            int64_t x = walk.x + walk.slope * (centre - walk.y) - slope_error;
            row_add_marked(&row, (int32_t)((x + SLOPE_ONE * SUBPIXEL / 2) >> (SLOPE_SHIFT + 8)),
                           walk.sign * CELL_FULL);
        }
    }
}
