/* Helpers for the `tally` and `estimate_edges` functions of a struct shape_type. */
#pragma once

#include "raster/shape.h"
#include "raster/smooth/vec.h"

enum {
    /* What estimate_edges returns for a shape with a fixed number of points. */
    EXACT_SHAPE_EDGES = 2,
    SMOOTH_FILL_EDGES = 8,
    /* A curve may run this many columns past the visible box before they need counting. */
    FREE_HIDDEN_COLUMNS = 32,
};

/* Totals over a shape's outline. A length is in pixels after the transform, and is the horizontal
 * distance plus the vertical one. */
struct tally {
    /* Set by shape_cost. */
    double scale;      /* multiply a length in the shape's coordinates by this to get pixels */
    double half_width; /* of the stroke, or 0 for a fill */
    double span;       /* the longest part of a straight edge that fits in the visible box */
    double longest;    /* the longest part of a segment that is traced; the rest is skipped */
    /* Added up by the functions below. */
    double corners, curve_pieces;
    double seen_length, traced_length;
};

/* Adds `count` straight lines, each of that length. */
static inline void tally_lines(struct tally *tally, double count, double length)
{
    tally->corners += count;
    tally->seen_length += count * lesser(length, tally->span);
    tally->traced_length += count * lesser(length, tally->longest);
}

/* Adds `count` cubic curves. `length` is that of one curve's control polygon. */
void tally_curves(struct tally *tally, double count, double length);

/* Adds the four quarters of an ellipse. `length` is that of one quarter. */
void tally_ellipse(struct tally *tally, double length);

/* Adds the closed polygon through the points, which are in the shape's coordinates. */
void tally_points(struct tally *tally, const struct point *points, uint32_t count);

/* An `estimate_edges` for a shape with a fixed number of points that is measured when smooth. */
uint32_t estimate_exact_edges(const struct shape *shape, const struct style *style, bool exact,
                              int32_t visible_width);
