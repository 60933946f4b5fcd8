/* The workloads in the core's own terms. */
#pragma once

#include "bench.h"
#include "raster/shape.h"

enum simd_tier ours_simd(void);
struct style ours_style(enum row row);

/* How often the scenes have skipped a shape that a later one hid. While it is 0, no figure owes
 * anything to that. */
uint64_t ours_hidden(void);

static inline struct shape ours_shape(const struct workload *workload, int index)
{
    const struct item *item = &workload->items[index];
    const struct point *points = (const struct point *)workload_points(workload, index);
    switch (workload->row) {
    case ROW_LINE:
    case ROW_AA_STROKE:
        return (struct shape){SHAPE_LINE, false, .line = {points[0], points[1]}};
    case ROW_FILL_RECT:
    case ROW_BLEND_RECT:
        return (struct shape){SHAPE_RECT, true,
                              .rect = {item->x, item->y, workload->side, workload->side, 0}};
    case ROW_FILL_POLYGON:
    case ROW_AA_POLYGON:
        return (struct shape){SHAPE_POLYGON, true, .list = {points, ITEM_POINTS}};
    default:
        return (struct shape){SHAPE_ELLIPSE, workload->row >= ROW_FILL_CIRCLE,
                              .ellipse = {item->x, item->y, workload->rx, workload->ry}};
    }
}
