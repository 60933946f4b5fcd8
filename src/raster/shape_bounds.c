#include "raster/smooth/cells.h"
#include "raster/smooth/smooth.h"
#include "raster/smooth/vec.h"

#define FARTHEST ((double)((1 << 29) - CELLS_BLOCK))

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

static struct box box_around(int32_t cx, int32_t cy, int32_t rx, int32_t ry)
{
    return (struct box){cx - rx, cy - ry, cx + rx + 1, cy + ry + 1};
}

/* The pixels of the shape as a hairline, with no transform. */
static inline struct box plain_bounds(const struct shape *shape)
{
    switch (shape->kind) {
    case SHAPE_LINE:
        return box_of_points((struct point[]){shape->line.from, shape->line.to}, 2);
    case SHAPE_SHADED_LINE:
        return box_of_points(shape->shaded->points, 2);
    case SHAPE_SHADED_TRIANGLE:
        return box_of_points(shape->shaded->points, 3);
    case SHAPE_RECT:
        return box_at(shape->rect.x, shape->rect.y, shape->rect.width, shape->rect.height);
    case SHAPE_ELLIPSE:
        return box_around(shape->ellipse.cx, shape->ellipse.cy, shape->ellipse.rx,
                          shape->ellipse.ry);
    case SHAPE_ARC:
        return box_around(shape->arc->cx, shape->arc->cy, shape->arc->radius, shape->arc->radius);
    default:
        return box_of_points(shape->list.points, shape->list.count);
    }
}

static struct extent extent_of_points(const struct vec *points, uint32_t count)
{
    struct extent extent = {points[0], points[0]};
    for (uint32_t i = 1; i < count; i++)
        extent = extent_with(extent, points[i]);
    return extent;
}

/* How far the stroke gets beyond the shape's plain bounds, or beyond a path's points. */
static double stroke_reach(const struct shape *shape, const struct style *style)
{
    double half = style->half_width, reach = style->cap == CAP_SQUARE ? half * 1.4143 : half;
    switch (shape->kind) {
    case SHAPE_RECT: /* its outline grows inwards, but a dash's cap can stick out at a curve */
        return style->dash_count ? half : 0;
    case SHAPE_LINE:
    case SHAPE_SHADED_LINE:
    case SHAPE_ELLIPSE:
    case SHAPE_ARC:
        return reach;
    default:
        return style->join == JOIN_MITER ? greater(reach, half * style->miter_limit) : reach;
    }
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

static struct box smooth_bounds(const struct shape *shape, const struct style *style)
{
    struct extent extent;
    if (style->least_scale == 0)
        return (struct box){0};
    if (shape->kind == SHAPE_PATH) {
        if (shape->path->point_count == 0)
            return (struct box){0};
        extent = extent_of_points(shape->path->points, shape->path->point_count);
    } else {
        struct box box = plain_bounds(shape);
        if (box_is_empty(box))
            return (struct box){0};
        extent = (struct extent){{box.x0, box.y0}, {box.x1, box.y1}};
    }
    if (!shape_is_filled(shape))
        extent = extent_grow(extent, stroke_reach(shape, style));
    return box_of_extent(extent, &style->matrix);
}

struct box shape_bounds(const struct shape *shape, const struct style *style)
{
    bool exact = shape_is_exact(shape, style);
    struct box box =
        exact || (style->shifted_only && shape->kind != SHAPE_PATH && shape_is_filled(shape))
            ? box_shift(plain_bounds(shape), style->shift.x, style->shift.y)
            : smooth_bounds(shape, style);
    /* The bounds become the clip, and a vector that would cross the clip takes a slow way round. */
    if (!exact && !box_is_empty(box))
        box.x1 += CELLS_BLOCK - 1;
    return box;
}
