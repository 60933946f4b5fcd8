/* The midpoint ellipse. A quarter has two regions, which meet at the knee: the point where the
 * slope is 1. Before the knee each column has one pixel, and after it each row has one. One more
 * pixel may lie between the regions. This code is for a paint that needs no blending. Any other
 * paint is drawn row by row, by oval.c. */
#include "raster/exact/batch.h"
#include "raster/exact/exact.h"
#include "raster/exact/midpoint.h"
#include "raster/exact/oval.h"

/* The lower half of an ellipse, or with a negative stride the upper one. */
struct half {
    uint32_t *centre, color;
    ptrdiff_t stride;
    bool both; /* also draw the mirror image */
    int32_t rx, ry;
    struct point knee; /* rounded down */
};

/* `row` is y * stride. */
ALWAYS_INLINE void store_mirrored(struct half half, ptrdiff_t x, ptrdiff_t row)
{
    half.centre[row - x] = half.centre[row + x] = half.color;
    if (half.both)
        half.centre[-row - x] = half.centre[-row + x] = half.color;
}

/* Returns the last column whose pixel is in row y or further from the centre. y is 1 to ry. */
ALWAYS_INLINE int32_t last_column(struct half half, int32_t y)
{
    return midpoint_reach(half.ry, half.rx, 2 * y - 1) >> 1;
}

ALWAYS_INLINE void store_columns(struct half half, int32_t first_row, int32_t last_row)
{
    ptrdiff_t x = last_row == half.ry ? 0 : last_column(half, last_row + 1) + 1;
    ptrdiff_t end =
        first_row <= half.knee.y ? half.knee.x : min32(half.knee.x, last_column(half, first_row));
    struct midpoint m = midpoint_at(half.rx, half.ry, 2 * x, 2 * last_row - 1);
    for (ptrdiff_t row = last_row * half.stride; x <= end; x++) {
        store_mirrored(half, x, row);
        midpoint_advance(&m);
        row -= half.stride & midpoint_step_inwards(&m);
    }
}

ALWAYS_INLINE void store_rows(struct half half, int32_t first_row, int32_t last_row)
{
    struct midpoint m = midpoint_enter(half.ry, half.rx, 2 * first_row);
    ptrdiff_t x = (m.v + 1) >> 1, end = (last_row + 1) * half.stride;
    for (ptrdiff_t row = first_row * half.stride; row != end; row += half.stride) {
        store_mirrored(half, x, row);
        midpoint_advance(&m);
        x += midpoint_step_inwards(&m);
    }
}

/* Draws the rows from `first` to `last`, counted from the centre. */
ALWAYS_INLINE void store_half(struct half half, int32_t first, int32_t last)
{
    struct point knee = half.knee;
    if (first <= knee.y)
        store_rows(half, first, min32(last, knee.y));
    if (last >= knee.y)
        store_columns(half, first, last);
    if (first <= knee.y + 1 && knee.y < last &&
        (midpoint_at(half.rx, half.ry, 2 * knee.x + 2, 2 * knee.y + 1).decision > 0 ||
         midpoint_at(half.rx, half.ry, 2 * knee.x + 1, 2 * knee.y + 2).decision > 0))
        store_mirrored(half, knee.x + 1, (knee.y + 1) * half.stride);
}

/* The knee is at a² / sqrt(a² + b²) on the axis of radius a. */
static inline int32_t knee_of(uint32_t a, uint32_t b)
{
    return midpoint_root(a == b ? a * a / 2 : (uint64_t)(a * a) * (a * a) / (a * a + b * b));
}

/* `visible` must include all of the ellipse's columns. */
static void store_outline(const struct pen *pen, struct point centre, int32_t rx, int32_t ry,
                          struct box visible)
{
    struct half half = {
        pixel_address(pen, centre.x, centre.y), pen->paint.color, pen->stride, false, rx, ry,
        {knee_of(rx, ry), knee_of(ry, rx)},
    };
    int32_t top = visible.y0 - centre.y, bottom = visible.y1 - 1 - centre.y;
    if (top == -ry && bottom == ry) {
        half.both = true;
        store_half(half, 0, ry);
        return;
    }
    if (bottom >= 0)
        store_half(half, max32(top, 0), bottom);
    half.stride = -half.stride;
    if (top < 0)
        store_half(half, max32(-bottom, 1), -top);
}

void exact_ellipse(const struct pen *pen, struct point centre, int32_t rx, int32_t ry, bool fill)
{
    struct oval oval = {centre.x, centre.y, centre.x, centre.y, rx, ry, fill};
    struct box visible = box_intersect(oval_bounds(&oval), pen->clip);
    if (box_is_empty(visible))
        return;
    struct pen marked;
    if (pen->damage) {
        marked = oval_mark(pen, &oval);
        pen = &marked;
    }
    /* A very thin ellipse can reach its axis before its knee, and then runs along the axis to its
     * tip. */
    bool has_knee = rx <= ry * ry && ry <= rx * rx;
    if (rx == 0 || ry == 0)
        span_paint_box(pen, visible);
    else if (!fill && has_knee && paint_is_store(&pen->paint) &&
             visible.x1 - visible.x0 == 2 * rx + 1)
        store_outline(pen, centre, rx, ry, visible);
    else
        oval_draw(pen, &oval);
}
