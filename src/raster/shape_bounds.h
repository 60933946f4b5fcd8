/* Helpers for the `bounds` function of a struct shape_type. They add the stroke and the transform
 * to the box of the bare shape. */
#pragma once

#include "raster/shape.h"
#include "raster/smooth/cells.h"

/* Which parts of a stroke reach furthest beyond the bare shape. */
enum stroke_reach {
    REACH_MITERS, /* it has corners, whose miter joins can be long; this is right for any shape */
    REACH_CAPS,   /* it has no corners, so only the stroke's width and its caps count */
    REACH_INWARD, /* the stroke grows inwards, and only the cap of a dash can stick out */
};

static inline struct box box_of_points(const struct point *points, uint32_t count)
{
    if (count == 0)
        return (struct box){0};
    struct point low = points[0], high = points[0];
    for (uint32_t i = 1; i < count; i++) {
        low = (struct point){min32(low.x, points[i].x), min32(low.y, points[i].y)};
        high = (struct point){max32(high.x, points[i].x), max32(high.y, points[i].y)};
    }
    return (struct box){low.x, low.y, high.x + 1, high.y + 1};
}

static inline struct box box_around(int32_t cx, int32_t cy, int32_t rx, int32_t ry)
{
    return (struct box){cx - rx, cy - ry, cx + rx + 1, cy + ry + 1};
}

/* Widens a smooth shape's bounds by a block of cells. The bounds become the clip, and the SIMD
 * kernels take a slow path for a block that crosses the clip. */
static inline struct box bounds_pad(struct box box)
{
    if (!box_is_empty(box))
        box.x1 += CELLS_BLOCK - 1;
    return box;
}

/* The general case of bounds_from_pixels, for a smooth shape that is stroked or transformed. */
struct box bounds_transformed(const struct shape *shape, const struct style *style,
                              struct box pixels, enum stroke_reach reach);

/* For a shape in whole coordinates. `pixels` holds its fill or its hairline, untransformed. */
static inline struct box bounds_from_pixels(const struct shape *shape, const struct style *style,
                                            struct box pixels, enum stroke_reach reach)
{
    if (shape_is_exact(shape, style))
        return box_shift(pixels, style->shift.x, style->shift.y);
    if (style->shifted_only && shape_is_filled(shape))
        return bounds_pad(box_shift(pixels, style->shift.x, style->shift.y));
    return bounds_transformed(shape, style, pixels, reach);
}

/* For a shape in real coordinates that lies within the convex hull of `points`. */
struct box bounds_from_hull(const struct shape *shape, const struct style *style,
                            const struct vec *points, uint32_t count);
