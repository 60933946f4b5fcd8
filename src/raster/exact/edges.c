#include "raster/exact/edges.h"

#include "raster/exact/batch.h"
#include "raster/exact/divide.h"
#include "raster/exact/exact.h"

#include <string.h>

#define ROW_BYTES ((16384 + 8) * sizeof(struct edge_row))

size_t exact_scratch(uint32_t count)
{
    size_t bytes = ROW_BYTES + count * sizeof(struct edge);
    return bytes > WORKSPACE_SCRATCH ? bytes : WORKSPACE_SCRATCH;
}

/* One side of the polygon, from its upper end. It crosses the rows top.y <= y < top.y + dy. */
struct side {
    struct point top;
    int32_t dx, dy, winding;
    int32_t first, end;           /* the rows on which it passes through the box */
    int32_t left_first, left_end; /* the rows on which it passes left of the box */
};

/* Returns the first row on which the side has moved from column x or less to beyond x, or the other
 * way. */
static int32_t side_crossing(const struct side *side, int32_t x)
{
    int64_t reach = (int64_t)(x - side->top.x) * side->dy;
    int64_t rows = side->dx > 0      ? divide_down(reach, side->dx) + 1
                   : side->dx < 0    ? divide_up(-reach, -side->dx)
                   : x < side->top.x ? 0
                                     : side->dy;
    return clamp_to(side->top.y + rows, side->first, side->end);
}

static void side_cut_to_columns(struct side *side, struct box box)
{
    int32_t left = side_crossing(side, box.x0 - 1), right = side_crossing(side, box.x1 - 1);
    side->left_first = side->dx < 0 ? left : side->first;
    side->left_end = side->dx < 0 ? side->end : left;
    side->first = min32(left, right);
    side->end = max32(left, right);
}

/* Returns false if the side crosses none of the box's rows. */
static inline bool side_between(struct side *side, struct point a, struct point b, struct box box)
{
    bool down = a.y < b.y;
    struct point top = down ? a : b, bottom = down ? b : a;
    *side = (struct side){
        .top = top,
        .dx = bottom.x - top.x,
        .dy = bottom.y - top.y,
        .winding = down ? 1 : -1,
        .first = max32(top.y, box.y0),
        .end = min32(bottom.y, box.y1),
    };
    if (side->dy == 0 || side->first >= side->end)
        return false;
    if (min32(a.x, b.x) < box.x0 || max32(a.x, b.x) >= box.x1)
        side_cut_to_columns(side, box);
    return true;
}

static inline struct edge edge_of(const struct side *side)
{
    int32_t step = side->dx / side->dy + (side->dx % side->dy > 0);
    int64_t reach = (int64_t)side->dx * (side->first - side->top.y);
    int64_t moved = divide_up(reach, side->dy);
    return (struct edge){
        .x = side->top.x + moved,
        .error = moved * side->dy - reach,
        .step = step,
        .rest = step * side->dy - side->dx,
        .height = side->dy,
        .end = side->end,
        .winding = side->winding,
    };
}

/* A counting sort: one pass to learn how many edges start on each row, and one to place them. */
struct edge_table edges_gather(const struct pen *pen, struct box box, const struct point *points,
                               uint32_t count, struct point shift)
{
    int32_t height = box.y1 - box.y0;
    struct edge_row *rows = pen->workspace->scratch;
    struct edge *edges = (struct edge *)(rows + height + 1);
    memset(rows, 0, (height + 1) * sizeof *rows);

    struct side side;
    for (uint32_t i = 0, before = count - 1; i < count; before = i++) {
        if (!side_between(&side, point_add(points[before], shift), point_add(points[i], shift),
                          box))
            continue;
        if (side.first < side.end)
            rows[side.first - box.y0 + 1].end++;
        if (side.left_first < side.left_end) {
            rows[side.left_first - box.y0].winding += side.winding;
            rows[side.left_end - box.y0].winding -= side.winding;
        }
    }
    for (int32_t y = 0, sum = 0; y < height; y++)
        rows[y].end = sum += rows[y].end;

    for (uint32_t i = 0, before = count - 1; i < count; before = i++) {
        if (side_between(&side, point_add(points[before], shift), point_add(points[i], shift),
                         box) &&
            side.first < side.end)
            edges[rows[side.first - box.y0].end++] = edge_of(&side);
    }
    return (struct edge_table){rows, edges};
}
