/* The ellipse by the midpoint test in two regions: column by column where it is flat, and row by
 * row where it is steep. Each region runs on until one step inwards no longer keeps up with the
 * curve, so the two overlap a little and miss nothing. That suits a paint that is only stored; any
 * other goes row by row through oval.c. */
#include "raster/exact/exact.h"
#include "raster/exact/ink.h"
#include "raster/exact/midpoint.h"
#include "raster/exact/oval.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* One half of the ellipse, or both. */
struct half {
    ptrdiff_t centre, stride; /* negative for the upper half */
    uint32_t *pixels, color;
    bool both;
};

ALWAYS_INLINE void store_mirrored(struct half half, ptrdiff_t x, ptrdiff_t y)
{
    uint32_t *row = half.pixels + (half.centre + y * half.stride);
    row[-x] = row[x] = half.color;
    if (half.both) {
        row = half.pixels + (half.centre - y * half.stride);
        row[-x] = row[x] = half.color;
    }
}

/* From pixel `along` to `last` on the axis of radius a, but only down to `lowest` on the other. */
ALWAYS_INLINE void store_region(struct half half, bool steep, int32_t a, int32_t b, int32_t along,
                                int32_t last, int32_t lowest)
{
    struct midpoint m = midpoint_enter(a, b, 2 * along);
    int32_t across = (m.v + 1) >> 1;
    while (across >= lowest && !midpoint_is_outside(&m)) {
        store_mirrored(half, steep ? across : along, steep ? along : across);
        if (along++ == last)
            return;
        midpoint_advance(&m);
        midpoint_settle(&m);
        across = (m.v + 1) >> 1;
    }
    /* A thin ellipse meets its axis before its tip. */
    for (; across == 0 && lowest == 0 && along <= last; along++)
        store_mirrored(half, steep ? 0 : along, steep ? along : 0);
}

/* The rows from `first` to `last`, counted from the centre. */
ALWAYS_INLINE void store_rows(struct half half, int32_t rx, int32_t ry, int32_t first, int32_t last)
{
    /* The slope is 1 where y²(rx² + ry²) = ry⁴. */
    int64_t sum = (int64_t)rx * rx + ry * ry, knee = (int64_t)(ry * ry) * (ry * ry);
    if (sum * (last + 1) * (last + 1) >= knee) {
        int32_t column = last == ry ? 0 : midpoint_enter(ry, rx, 2 * last + 1).v / 2 + 1;
        store_region(half, false, rx, ry, column, rx, first);
    }
    if (first == 0 || sum * (first - 1) * (first - 1) <= knee)
        store_region(half, true, ry, rx, first, last, 0);
}

/* `visible` has all the ellipse's columns. */
static void store_outline(const struct pen *pen, struct point centre, int32_t rx, int32_t ry,
                          struct box visible)
{
    struct half half = {centre.y * pen->stride + centre.x, pen->stride, pen->pixels,
                        pen->paint.color, false};
    int32_t top = visible.y0 - centre.y, bottom = visible.y1 - 1 - centre.y;
    if (top == -ry && bottom == ry) {
        half.both = true;
        store_rows(half, rx, ry, 0, ry);
        return;
    }
    if (bottom >= 0)
        store_rows(half, rx, ry, max32(top, 0), bottom);
    half.stride = -half.stride;
    if (top < 0)
        store_rows(half, rx, ry, max32(-bottom, 1), -top);
}

void exact_ellipse(const struct pen *pen, struct point centre, int32_t rx, int32_t ry, bool fill)
{
    struct oval oval = {centre.x, centre.y, centre.x, centre.y, rx, ry, fill};
    struct box bounds = oval_bounds(&oval), visible = box_intersect(bounds, pen->clip);
    if (box_is_empty(visible))
        return;
    if (rx == 0 || ry == 0)
        span_paint_box(pen, visible);
    else if (!fill && paint_is_store(&pen->paint) && visible.x1 - visible.x0 == 2 * rx + 1)
        store_outline(pen, centre, rx, ry, visible);
    else
        oval_draw(pen, &oval);
}
