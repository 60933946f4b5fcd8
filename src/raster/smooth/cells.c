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
    bool strays; /* beyond the strip's left or right side */
};

ALWAYS_INLINE bool walk_init(struct walk *walk, const struct edge *edge, struct box box)
{
    int32_t top = min32(edge->y0, edge->y1) - box.y0 * SUBPIXEL;
    int32_t dx = edge->x1 - edge->x0, dy = edge->y1 - edge->y0;
    walk->y = max32(top, 0);
    walk->end = min32(top + abs(dy), (box.y1 - box.y0) * SUBPIXEL);
    int32_t left = min32(edge->x0, edge->x1);
    if (walk->y >= walk->end || left > box.x1 * SUBPIXEL)
        return false;

    int32_t upwards = -(dy < 0);
    int32_t top_x = edge->x0 + (dx & upwards) - box.x0 * SUBPIXEL;
    walk->sign = upwards | 1;
    walk->slope = (int64_t)((double)dx * SLOPE_ONE / dy);
    walk->x = top_x * SLOPE_ONE + walk->slope * (walk->y - top);
    walk->strays = left < box.x0 * SUBPIXEL || left + abs(dx) > box.x1 * SUBPIXEL;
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

ALWAYS_INLINE int32_t column_within(int32_t column, int32_t width, bool strays)
{
    return strays ? min32(max32(column, 0), width) : column;
}

/* Sums wrap, which only a winding number of 65,536 would show. */
ALWAYS_INLINE void cell_add(int32_t *cell, int32_t amount)
{
    *cell = (int32_t)((uint32_t)*cell + (uint32_t)amount);
}

/* An edge no flatter than 45 degrees lies in one or two pixels of each row. Take it as lying in the
 * first, then correct for the triangle at its tip that pokes into the second: with no branch. */
ALWAYS_INLINE void add_steep(struct strip *strip, struct walk walk, bool strays)
{
    int32_t width = strip->box.x1 - strip->box.x0, stride = strip->stride;
    int32_t unit_shift = strip->unit_shift;
    int32_t *row = strip->cells + walk.y / SUBPIXEL * stride;
    uint64_t *marks = strip->marks + walk.y / SUBPIXEL;
    uint32_t half_rise = 0x80000000U / ((uint32_t)(llabs(walk.slope) >> (SLOPE_SHIFT - 16)) + 1);
    do {
        struct piece piece = walk_step(&walk);
        int32_t column = piece.left >> 16, origin = piece.left & ~0xffff;
        uint32_t poke = max32(piece.right - origin - 0x10000, 0);
        int32_t tip = walk.sign * (int32_t)((poke * half_rise >> 16) * poke >> 16);
        int32_t height = walk.sign * piece.height;
        int32_t missed = height * ((piece.left - origin) + (piece.right - origin)) >> 9;

        int32_t first = column_within(column, width, strays);
        int32_t last = column_within(column + 2, width, strays);
        cell_add(&row[first], height * SUBPIXEL - missed + tip);
        cell_add(&row[column_within(column + 1, width, strays)], missed - 2 * tip);
        cell_add(&row[last], tip);
        *marks++ |= cells_marks(first, last, unit_shift);
        row += stride;
    } while (walk.y < walk.end);
}

/* The area under a flat edge over `run` (0 to 1 in 16.16), where it rises by twice `half_rise`. */
ALWAYS_INLINE int32_t triangle_area(uint32_t run, uint32_t half_rise)
{
    return (int32_t)((run * half_rise >> 16) * run >> 16);
}

/* Along a flat edge coverage climbs evenly from pixel to pixel, between a triangle at each end. The
 * last pixel takes the remainder, so that a row adds up to exactly the piece's height. */
ALWAYS_INLINE void add_flat(struct strip *strip, struct walk walk, bool strays)
{
    int32_t width = strip->box.x1 - strip->box.x0, stride = strip->stride;
    int32_t unit_shift = strip->unit_shift, sign = walk.sign;
    int32_t *row = strip->cells + walk.y / SUBPIXEL * stride;
    uint64_t *marks = strip->marks + walk.y / SUBPIXEL;
    uint32_t rise = (uint32_t)(0x1p32 * SLOPE_ONE / (double)llabs(walk.slope)); /* in 0.32 */
    uint32_t half_rise = rise >> 17;
    do {
        struct piece piece = walk_step(&walk);
        int32_t first = piece.left >> 16, last = piece.right >> 16;
        uint32_t run = 0x10000 - (piece.left & 0xffff);
        int32_t covered = triangle_area(run, half_rise);
        cell_add(&row[column_within(first, width, strays)], sign * covered);

        /* The coverage of each pixel in between is the edge's height at its middle. */
        int32_t column = first + 1, end = last;
        uint64_t height = ((uint64_t)run * rise >> 16) + rise / 2;
        if (strays) {
            int32_t skipped = max32(min32(0, last - 1) - column, 0);
            column += skipped;
            height += (uint64_t)skipped * rise;
            end = min32(last, width + 1);
        }
        for (; column < end; column++, height += rise) {
            int32_t now = (int32_t)(height >> 16);
            cell_add(&row[column_within(column, width, strays)], sign * (now - covered));
            covered = now;
        }

        int32_t rest = triangle_area(piece.right & 0xffff, half_rise);
        rest -= triangle_area(first == last ? piece.left & 0xffff : 0, half_rise);
        int32_t after = column_within(last + 1, width, strays);
        cell_add(&row[column_within(last, width, strays)],
                 sign * (piece.height * SUBPIXEL - rest - covered));
        cell_add(&row[after], sign * rest);
        *marks++ |= cells_marks(column_within(first, width, strays), after, unit_shift);
        row += stride;
    } while (walk.y < walk.end);
}

void cells_add_edges(struct strip *strip, const struct edge *edges, uint32_t count)
{
    struct box box = strip->box;
    for (uint32_t i = 0; i < count; i++) {
        struct walk walk;
        if (!walk_init(&walk, &edges[i], box))
            continue;
        bool steep = abs(edges[i].x1 - edges[i].x0) <= abs(edges[i].y1 - edges[i].y0);
        if (walk.strays && steep)
            add_steep(strip, walk, true);
        else if (walk.strays)
            add_flat(strip, walk, true);
        else if (steep)
            add_steep(strip, walk, false);
        else
            add_flat(strip, walk, false);
    }
}

void cells_sample_edges(struct strip *strip, const struct edge *edges, uint32_t count)
{
    struct box box = strip->box;
    for (uint32_t i = 0; i < count; i++) {
        struct walk walk;
        if (!walk_init(&walk, &edges[i], box))
            continue;
        /* A slope that was rounded up must not carry x past a centre that the edge runs through. */
        int64_t doubt = abs(edges[i].y1 - edges[i].y0);
        int32_t centre = ((walk.y + SUBPIXEL / 2 - 1) & -SUBPIXEL) + SUBPIXEL / 2;
        for (; centre < walk.end; centre += SUBPIXEL) {
            int64_t x = walk.x + walk.slope * (centre - walk.y) - doubt;
            int32_t column = (int32_t)((x + SLOPE_ONE * SUBPIXEL / 2) >> (SLOPE_SHIFT + 8));
            int32_t row = centre / SUBPIXEL;
            column = column_within(column, box.x1 - box.x0, true);
            cell_add(&strip->cells[row * strip->stride + column], walk.sign * CELL_FULL);
            strip->marks[row] |= cells_marks(column, column, strip->unit_shift);
        }
    }
}
