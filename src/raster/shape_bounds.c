#include "raster/shape_bounds.h"

#include "raster/smooth/vec.h"

#define FARTHEST ((double)((1 << 29) - CELLS_BLOCK))

static struct extent extent_of_points(const struct vec *points, uint32_t count)
{
    struct extent extent = {points[0], points[0]};
    for (uint32_t i = 1; i < count; i++)
        extent = extent_with(extent, points[i]);
    return extent;
}

/* How far the stroke reaches beyond the bare shape. */
static double stroke_margin(const struct style *style, enum stroke_reach reach)
{
    double half = style->half_width, cap = style->cap == CAP_SQUARE ? half * 1.4143 : half;
    if (reach == REACH_INWARD)
        return style->dash_count ? half : 0;
    if (reach == REACH_MITERS && style->join == JOIN_MITER)
        return greater(cap, half * style->miter_limit);
    return cap;
}

static int32_t round_down(double value)
{
    return (int32_t)(clamp(value, -FARTHEST, FARTHEST) + FARTHEST) - (int32_t)FARTHEST;
}

static struct box box_of_extent(struct extent extent, const struct matrix *matrix)
{
    struct vec corners[] = {
        matrix_apply(matrix, extent.low),
        matrix_apply(matrix, extent.high),
        matrix_apply(matrix, (struct vec){extent.low.x, extent.high.y}),
        matrix_apply(matrix, (struct vec){extent.high.x, extent.low.y}),
    };
    extent = extent_of_points(corners, 4);
    return (struct box){round_down(extent.low.x), round_down(extent.low.y),
                        -round_down(-extent.high.x), -round_down(-extent.high.y)};
}

static struct box bounds_from_extent(const struct shape *shape, const struct style *style,
                                     struct extent extent, enum stroke_reach reach)
{
    if (style->least_scale == 0)
        return (struct box){0};
    if (!shape_is_filled(shape))
        extent = extent_grow(extent, stroke_margin(style, reach));
    return bounds_pad(box_of_extent(extent, &style->matrix));
}

struct box bounds_transformed(const struct shape *shape, const struct style *style,
                              struct box pixels, enum stroke_reach reach)
{
    if (box_is_empty(pixels))
        return (struct box){0};
    struct extent extent = {{pixels.x0, pixels.y0}, {pixels.x1, pixels.y1}};
    return bounds_from_extent(shape, style, extent, reach);
}

struct box bounds_from_hull(const struct shape *shape, const struct style *style,
                            const struct vec *points, uint32_t count)
{
    if (count == 0)
        return (struct box){0};
    return bounds_from_extent(shape, style, extent_of_points(points, count), REACH_MITERS);
}
