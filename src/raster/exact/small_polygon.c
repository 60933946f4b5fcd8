/* Each row of the polygon is one 64-bit word, and each edge flips one bit in every row that it
 * crosses. The crossings are then in order, with no edge list to sort. */
#include "raster/exact/small_polygon.h"

#include "raster/exact/batch.h"
#include "raster/exact/divide.h"

#include <string.h>

/* x has 32 fraction bits. It starts just under one pixel too far right, so that its whole part is
 * the crossing, rounded up. It drifts by less than 1 / height, and an edge never misses a pixel's
 * centre by less than that. */
static inline void flip_edge(uint64_t *rows, int32_t row_count, struct point a, struct point b)
{
    int32_t first = max32(min32(a.y, b.y), 0), end = min32(max32(a.y, b.y), row_count);
    if (a.y == b.y || first >= end)
        return;
    int32_t upwards = -(a.y > b.y), top_x = a.x + ((b.x - a.x) & upwards);
    int32_t top_y = min32(a.y, b.y), height = max32(a.y, b.y) - top_y;
    int64_t slope = divide_down((a.x + b.x - 2 * top_x) * (INT64_C(1) << 32), height);
    int64_t x = ((int64_t)top_x << 32) + UINT32_MAX + slope * (first - top_y);
    for (int32_t y = first; y < end; y++, x += slope)
        rows[y] ^= UINT64_C(1) << (x >> 32);
}

void small_polygon_fill(const struct pen *pen, struct box bounds, const struct point *points,
                        uint32_t count, struct point shift)
{
    struct box visible = box_intersect(bounds, pen->clip);
    int32_t row_count = visible.y1 - visible.y0;
    uint64_t *rows = memset(pen->workspace->scratch, 0, row_count * sizeof *rows);
    struct point to_rows = {shift.x - bounds.x0, shift.y - visible.y0};
    for (uint32_t i = 0, before = count - 1; i < count; before = i++)
        flip_edge(rows, row_count, point_add(points[before], to_rows),
                  point_add(points[i], to_rows));

    struct span_run runs[BATCH_RUNS];
    struct batch batch = batch_start(pen, runs);
    for (int32_t y = visible.y0; y < visible.y1; y++) {
        for (uint64_t crossings = rows[y - visible.y0]; crossings; crossings &= crossings - 1) {
            int32_t x0 = bounds.x0 + __builtin_ctzll(crossings);
            crossings &= crossings - 1;
            batch_add_clipped(&batch, y, x0, bounds.x0 + __builtin_ctzll(crossings));
        }
    }
    batch_finish(&batch);
}
