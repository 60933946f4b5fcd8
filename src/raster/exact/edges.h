/* A polygon's edge table: the parts of its edges that pass through a box, by their first row. */
#pragma once

#include "raster/pen.h"

/* `x` is the first pixel of the current row that is on the edge or right of it. */
struct edge {
    int32_t x, error;   /* the edge crosses at x - error / height */
    int32_t step, rest; /* from row to row it moves by step - rest / height */
    int32_t height;
    int16_t end;     /* the row after its last */
    int16_t winding; /* 1 going down, -1 going up */
};

struct edge_row {
    uint32_t end;    /* the edges before this index start on this row or above */
    int32_t winding; /* what edges left of the box add from this row on */
};

/* The table lives in the workspace's scratch memory. Row y is rows[y - box.y0]. */
struct edge_table {
    struct edge_row *rows;
    struct edge *edges;
};

struct edge_table edges_gather(const struct pen *pen, struct box box, const struct point *points,
                               uint32_t count, struct point shift);

static inline void edge_step(struct edge *edge)
{
    int32_t error = edge->error + edge->rest - edge->height, borrow = error >> 31;
    edge->x += edge->step - 1 - borrow;
    edge->error = error + (edge->height & borrow);
}
