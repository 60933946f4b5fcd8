/* Circles, ellipses and rounded rectangles, straight into cells. Only the top left quarter is
 * worked out, with one square root for each pixel of its rim; the others are its mirror images. */
#include "raster/smooth/cells.h"
#include "raster/smooth/vec.h"

/* A row of the quarter, and the one or two rows of the strip that it stands for. */
struct mirror {
    const struct strip *strip;
    int32_t starts[2], row_count;
    int32_t left, right; /* the box's first and last columns, from the strip's first */
    int32_t sign;
};

static inline void mirror_add_at(const struct mirror *mirror, int32_t column, int32_t amount)
{
    const struct strip *strip = mirror->strip;
    column = min32(max32(column, 0), strip->box.x1 - strip->box.x0);
    for (int32_t i = 0; i < mirror->row_count; i++) {
        cells_add(strip->cells, mirror->starts[i] + column, amount);
        cells_mark(strip->marks, mirror->starts[i] + column);
    }
}

/* A piece of the left side in `column`, of that height, with `area` of the pixel on its right. */
static inline void mirror_add(const struct mirror *mirror, int32_t column, double height,
                              double area)
{
    int32_t near = mirror->sign * (int32_t)(area * CELL_FULL + 0.5);
    int32_t far = mirror->sign * (int32_t)(height * CELL_FULL + 0.5) - near;
    mirror_add_at(mirror, mirror->left + column, near);
    mirror_add_at(mirror, mirror->left + column + 1, far);
    mirror_add_at(mirror, mirror->right - column, -far);
    mirror_add_at(mirror, mirror->right - column + 1, -near);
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

/* The corner's arc between two heights. Points are on the unit circle, leftwards and upwards. */
static inline void add_arc(const struct mirror *mirror, const struct round_box *round, double top,
                           double bottom)
{
    double rx = round->rx, ry = round->ry, per_x = 1 / rx, per_y = 1 / ry;
    struct vec centre = {round->inset + rx, round->inset + ry};
    struct vec at = {0, (centre.y - top) * per_y}, end = {0, (centre.y - bottom) * per_y};
    at.x = other_leg(at.y);
    end.x = other_leg(end.y);
    int32_t first = (int32_t)(centre.x - at.x * rx);
    int32_t last = min32((int32_t)(centre.x - end.x * rx), first);
    for (int32_t x = first; x >= last; x--) {
        struct vec next = end;
        if (x > last) {
            next.x = (centre.x - x) * per_x;
            next.y = other_leg(next.x);
        }
        double height = (at.y - next.y) * ry, middle = centre.x - (at.x + next.x) * rx / 2;
        mirror_add(mirror, x, height,
                   height * (x + 1 - middle) + segment_area(vec_sub(next, at)) * rx * ry);
        at = next;
    }
}

static inline void add_row(const struct mirror *mirror, const struct round_box *round, int32_t row)
{
    double top = greater(row, round->inset);
    double bottom = lesser(row + 1, (round->box.y1 - round->box.y0) / 2.0);
    double bend = clamp(round->inset + round->ry, top, bottom);
    int32_t side = (int32_t)round->inset;
    if (top < bend)
        add_arc(mirror, round, top, bend);
    if (bend < bottom)
        mirror_add(mirror, side, bottom - bend, (bottom - bend) * (side + 1 - round->inset));
}

void cells_add_round_box(const struct strip *strip, const struct round_box *round, int32_t sign)
{
    struct strip copy = *strip; /* a local copy, which stores to the marks cannot alias */
    struct box box = copy.box;
    struct mirror mirror = {
        .strip = &copy,
        .left = round->box.x0 - box.x0,
        .right = round->box.x1 - 1 - box.x0,
        .sign = sign,
    };
    for (int32_t y = box.y0; y < box.y1; y++) {
        int32_t mirror_y = round->box.y0 + round->box.y1 - 1 - y;
        bool paired = mirror_y >= box.y0 && mirror_y < box.y1;
        if (paired && mirror_y < y)
            continue;
        mirror.starts[0] = (y - box.y0) * copy.stride;
        mirror.starts[1] = paired ? (mirror_y - box.y0) * copy.stride : 0;
        mirror.row_count = 1 + paired;
        add_row(&mirror, round, min32(y, mirror_y) - round->box.y0);
    }
}
