/* Circles, ellipses and rounded rectangles, straight into cells. Only the top left quarter is
 * worked out, with one square root for each pixel of its rim; the others are its mirror images. */
#include <stddef.h>

#include "raster/smooth/cells.h"
#include "raster/smooth/vec.h"

/* A row of the quarter, and the one or two rows of the strip that it stands for. */
struct mirror {
    int32_t *rows[2];
    int32_t left, right; /* the box's first and last columns, from the strip's first */
    int32_t width, sign;
};

static inline int32_t mirror_column(const struct mirror *mirror, int32_t column)
{
    return min32(max32(column, 0), mirror->width);
}

/* A piece of the left side in `column`, of that height, with `area` of the pixel on its right. */
static inline void mirror_add(const struct mirror *mirror, int32_t column, double height,
                              double area)
{
    int32_t near = mirror->sign * (int32_t)(area * CELL_FULL + 0.5);
    int32_t far = mirror->sign * (int32_t)(height * CELL_FULL + 0.5) - near;
    int32_t left = mirror->left + column, right = mirror->right - column;
    for (int i = 0; i < 2 && mirror->rows[i]; i++) {
        mirror->rows[i][mirror_column(mirror, left)] += near;
        mirror->rows[i][mirror_column(mirror, left + 1)] += far;
        mirror->rows[i][mirror_column(mirror, right)] -= far;
        mirror->rows[i][mirror_column(mirror, right + 1)] -= near;
    }
}

static inline double other_leg(double leg)
{
    return sqrt(greater((1 - leg) * (1 + leg), 0));
}

/* The area between the unit circle and a chord of at most a quarter of it, by its series. */
static inline double segment_area(struct vec chord)
{
    double square = vec_dot(chord, chord);
    return square * sqrt(square) * (1.0 / 12 + square * (1.0 / 160 + square / 870));
}

/* The corner's arc between two heights. Points are on the unit circle, leftwards and upwards.
 * Returns the rightmost column that it touches, and leaves the leftmost in `column`. */
static inline int32_t add_arc(const struct mirror *mirror, const struct round_box *round,
                              double top, double bottom, int32_t *column)
{
    double rx = round->rx, ry = round->ry, per_x = 1 / rx, per_y = 1 / ry;
    struct vec centre = {round->inset + rx, round->inset + ry};
    struct vec at = {0, (centre.y - top) * per_y}, end = {0, (centre.y - bottom) * per_y};
    at.x = other_leg(at.y);
    end.x = other_leg(end.y);
    int32_t first = (int32_t)(centre.x - at.x * rx);
    *column = min32((int32_t)(centre.x - end.x * rx), first);
    for (int32_t x = first; x >= *column; x--) {
        struct vec next = end;
        if (x > *column) {
            next.x = (centre.x - x) * per_x;
            next.y = other_leg(next.x);
        }
        double height = (at.y - next.y) * ry, middle = centre.x - (at.x + next.x) * rx / 2;
        mirror_add(mirror, x, height,
                   height * (x + 1 - middle) + segment_area(vec_sub(next, at)) * rx * ry);
        at = next;
    }
    return first;
}

/* Returns the marks for the row. */
static inline uint64_t add_row(const struct mirror *mirror, const struct round_box *round,
                               int32_t row, int32_t unit_shift)
{
    double top = greater(row, round->inset);
    double bottom = lesser(row + 1, (round->box.y1 - round->box.y0) / 2.0);
    double bend = clamp(round->inset + round->ry, top, bottom);
    if (top >= bottom)
        return 0;
    int32_t outer = (int32_t)round->inset, inner = outer;
    if (top < bend)
        inner = add_arc(mirror, round, top, bend, &outer);
    if (bend < bottom) {
        outer = (int32_t)round->inset;
        mirror_add(mirror, outer, bottom - bend, (bottom - bend) * (outer + 1 - round->inset));
    }
    return cells_marks(mirror_column(mirror, mirror->left + outer),
                       mirror_column(mirror, mirror->left + inner + 1), unit_shift) |
           cells_marks(mirror_column(mirror, mirror->right - inner),
                       mirror_column(mirror, mirror->right - outer + 1), unit_shift);
}

void cells_add_round_box(struct strip *strip, const struct round_box *round, int32_t sign)
{
    struct box box = strip->box;
    struct mirror mirror = {
        .left = round->box.x0 - box.x0,
        .right = round->box.x1 - 1 - box.x0,
        .width = box.x1 - box.x0,
        .sign = sign,
    };
    for (int32_t y = box.y0; y < box.y1; y++) {
        int32_t twin = round->box.y0 + round->box.y1 - 1 - y;
        bool paired = twin >= box.y0 && twin < box.y1;
        if (paired && twin < y)
            continue;
        mirror.rows[0] = strip->cells + (y - box.y0) * strip->stride;
        mirror.rows[1] = paired ? strip->cells + (twin - box.y0) * strip->stride : NULL;
        uint64_t marks = add_row(&mirror, round, min32(y, twin) - round->box.y0, strip->unit_shift);
        strip->marks[y - box.y0] |= marks;
        strip->marks[(paired ? twin : y) - box.y0] |= marks;
    }
}
