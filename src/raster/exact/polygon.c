/* Filled polygons, by scan lines with an active edge list. The list reuses the front of the edge
 * table, whose entries are free once their edges have become active. */
#include "raster/exact/batch.h"
#include "raster/exact/edges.h"
#include "raster/exact/exact.h"
#include "raster/exact/small_polygon.h"

struct scan {
    struct box box;
    struct edge *active;
    uint32_t count;
    int32_t winding;     /* at the box's left side */
    int32_t inside_bits; /* a pixel is inside when its winding number has one of these */
    struct batch batch;
};

/* An insertion sort, since the order changes little from row to row. It gives up once it has cost
 * as much as count_active would, so that many crossing edges do not take quadratic time. */
static bool sort_active(struct scan *scan)
{
    struct edge *active = scan->active;
    int32_t budget = scan->box.x1 - scan->box.x0 + 32 - (int32_t)scan->count;
    for (uint32_t i = 1; i < scan->count && budget >= 0; i++) {
        if (active[i - 1].x <= active[i].x)
            continue;
        struct edge moving = active[i];
        uint32_t place = i;
        for (; place > 0 && active[place - 1].x > moving.x; place--, budget--)
            active[place] = active[place - 1];
        active[place] = moving;
    }
    return budget >= 0;
}

/* Paints between the crossings of a row as they come, from left to right. */
struct crossings {
    int32_t y, from, winding;
};

ALWAYS_INLINE void cross(struct scan *scan, struct crossings *row, int32_t x, int32_t winding)
{
    bool was_inside = row->winding & scan->inside_bits;
    row->winding += winding;
    if (!was_inside)
        row->from = x;
    else if (!(row->winding & scan->inside_bits))
        batch_add(&scan->batch, row->y, row->from, x);
}

/* The fallback for edges that are not sorted: adds up the windings in each column. */
static void count_active(struct scan *scan, struct crossings *row)
{
    int32_t *cells = scan->batch.pen->workspace->cells;
    for (uint32_t i = 0; i < scan->count; i++)
        cells[scan->active[i].x] += scan->active[i].winding;
    for (int32_t x = scan->box.x0; x < scan->box.x1; x++) {
        if (cells[x]) {
            cross(scan, row, x, cells[x]);
            cells[x] = 0;
        }
    }
}

static void paint_row(struct scan *scan, int32_t y)
{
    struct crossings row = {y, scan->box.x0, scan->winding};
    if (sort_active(scan)) {
        for (uint32_t i = 0; i < scan->count; i++)
            cross(scan, &row, scan->active[i].x, scan->active[i].winding);
    } else {
        count_active(scan, &row);
    }
    if (row.winding & scan->inside_bits)
        batch_add(&scan->batch, y, row.from, scan->box.x1);
}

/* Moves the active edges on to row y, and drops those that end there. */
static void advance_active(struct scan *scan, int32_t y)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < scan->count; i++) {
        struct edge *edge = &scan->active[i];
        if (edge->end <= y)
            continue;
        if (kept != i)
            scan->active[kept] = *edge;
        edge_step(&scan->active[kept++]);
    }
    scan->count = kept;
}

void exact_fill_polygon(const struct pen *pen, const struct point *points, uint32_t count,
                        enum fill_rule rule, struct point shift)
{
    struct box bounds = points_bounds(points, count, shift);
    struct box box = box_intersect(bounds, pen->clip);
    if (box_is_empty(box))
        return;
    /* With fewer than five vertices no winding number reaches 2, so the rules agree. */
    if (small_polygon_fits(bounds) && (rule == FILL_EVEN_ODD || count < 5)) {
        small_polygon_fill(pen, bounds, points, count, shift);
        return;
    }
    struct edge_table table = edges_gather(pen, box, points, count, shift);
    struct span_run runs[BATCH_RUNS];
    struct scan scan = {
        .box = box,
        .active = table.edges,
        .inside_bits = rule == FILL_EVEN_ODD ? 1 : ~0,
        .batch = batch_start(pen, runs),
    };

    uint32_t next = 0;
    for (int32_t y = scan.box.y0; y < scan.box.y1; y++) {
        struct edge_row row = table.rows[y - scan.box.y0];
        scan.winding += row.winding;
        while (next < row.end)
            scan.active[scan.count++] = table.edges[next++];
        paint_row(&scan, y);
        advance_active(&scan, y + 1);
    }
    batch_finish(&scan.batch);
}
