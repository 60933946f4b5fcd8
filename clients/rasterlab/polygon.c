/* Three ways to fill a polygon, all by the daemon's rule: an edge counts on the rows from its top
 * to just above its bottom, and a pixel exactly on a left edge is in, on a right edge out. */
#include <stdint.h>
#include <stdlib.h>

#include "figure.h"

/* An edge crosses the current row at exactly x - short_by / dy, with 0 <= short_by < dy. So x is
 * the first pixel at or to the right of the crossing. */
struct edge {
    int top, bottom, top_x, dx, dy;
    int winding; /* 1 downwards, -1 upwards */
    int x, short_by;
};

/* Lists the edges, and returns their count. Horizontal edges cross no row and are left out. */
static int edges_list(const struct figure *figure, struct edge *edges)
{
    int count = 0;
    for (int i = 0; i < figure->count; i++) {
        struct pixel a = figure->points[i], b = figure->points[(i + 1) % figure->count];
        struct pixel top = a.y < b.y ? a : b, bottom = a.y < b.y ? b : a;
        if (a.y != b.y)
            edges[count++] = (struct edge){
                top.y, bottom.y, top.x, bottom.x - top.x, bottom.y - top.y, a.y < b.y ? 1 : -1,
                top.x, 0};
    }
    return count;
}

static bool edge_spans(const struct edge *edge, int y)
{
    return y >= edge->top && y < edge->bottom;
}

static void edge_descend(struct edge *edge, int rows)
{
    int64_t run = (int64_t)rows * edge->dx - edge->short_by;
    int64_t pixels = run / edge->dy + (run % edge->dy > 0);
    edge->x += pixels;
    edge->short_by = pixels * edge->dy - run;
}

static double edge_crossing(const struct edge *edge)
{
    return edge->x - (double)edge->short_by / edge->dy;
}

static int by_crossing(const void *a, const void *b)
{
    double first = edge_crossing(a), second = edge_crossing(b);
    return (first > second) - (first < second);
}

static int by_top(const void *a, const void *b)
{
    return ((const struct edge *)a)->top - ((const struct edge *)b)->top;
}

static bool is_inside(const struct figure *figure, int winding)
{
    return figure->non_zero ? winding != 0 : winding % 2 != 0;
}

static void trace_begin(const struct plot *plot, int y)
{
    if (plot->trace)
        fprintf(plot->trace, "%-11d", y);
}

static void trace_crossing(const struct plot *plot, double x)
{
    if (plot->trace)
        fprintf(plot->trace, " %.10g", round(x * 1000) / 1000);
}

static void trace_end(const struct plot *plot)
{
    if (plot->trace)
        fputc('\n', plot->trace);
}

/* Fills between crossings that are sorted from left to right. */
static void row_fill(const struct figure *figure, struct plot *plot, int y,
                     const struct edge *crossings, int count)
{
    trace_begin(plot, y);
    for (int i = 0, winding = 0; i < count; i++) {
        trace_crossing(plot, edge_crossing(&crossings[i]));
        winding += crossings[i].winding;
        if (i + 1 < count && is_inside(figure, winding))
            for (int x = crossings[i].x; x < crossings[i + 1].x; x++)
                plot_pixel(plot, x, y);
    }
    trace_end(plot);
}

/* For each row, tests every edge and sorts the crossings from scratch. */
static void polygon_scanline(const struct figure *figure, struct plot *plot)
{
    struct edge edges[FIGURE_POINTS_MAX], crossings[FIGURE_POINTS_MAX];
    int edge_count = edges_list(figure, edges);
    struct extent box = figure_extent(figure);
    for (int y = box.low.y; y < box.high.y; y++) {
        int count = 0;
        for (int i = 0; i < edge_count; i++)
            if (edge_spans(&edges[i], y)) {
                crossings[count] = edges[i];
                edge_descend(&crossings[count++], y - edges[i].top);
            }
        qsort(crossings, count, sizeof *crossings, by_crossing);
        row_fill(figure, plot, y, crossings, count);
    }
}

/* One step of an insertion sort, which is quick here because the order hardly changes from one row
 * to the next. */
static void active_insert(struct edge *active, int count, struct edge edge)
{
    for (; count > 0 && by_crossing(&active[count - 1], &edge) > 0; count--)
        active[count] = active[count - 1];
    active[count] = edge;
}

/* Keeps a sorted list of just the edges that cross the row, and moves them down a row at a time. */
static void polygon_active_edge(const struct figure *figure, struct plot *plot)
{
    struct edge edges[FIGURE_POINTS_MAX], active[FIGURE_POINTS_MAX];
    int edge_count = edges_list(figure, edges), next = 0, count = 0;
    qsort(edges, edge_count, sizeof *edges, by_top);
    struct extent box = figure_extent(figure);
    for (int y = box.low.y; y < box.high.y; y++) {
        while (next < edge_count && edges[next].top == y)
            active_insert(active, count++, edges[next++]);
        row_fill(figure, plot, y, active, count);

        int kept = 0;
        for (int i = 0; i < count; i++)
            if (edge_spans(&active[i], y + 1)) {
                edge_descend(&active[i], 1);
                active_insert(active, kept++, active[i]);
            }
        count = kept;
    }
}

/* Counts, with their directions, the edges met by a ray from the pixel leftwards. */
static int winding_at(const struct figure *figure, int x, int y)
{
    int winding = 0;
    struct pixel a = figure->points[figure->count - 1];
    for (int i = 0; i < figure->count; a = figure->points[i++]) {
        struct pixel b = figure->points[i];
        if ((a.y <= y) == (b.y <= y))
            continue;
        int direction = a.y < b.y ? 1 : -1;
        int64_t side = (int64_t)(x - a.x) * (b.y - a.y) - (int64_t)(y - a.y) * (b.x - a.x);
        if (side * direction >= 0)
            winding += direction;
    }
    return winding;
}

/* Tests each pixel by its winding number. This is far slower for a fill, but it is how a hit test
 * works. The trace lists the pixels at which the winding number changes. */
static void polygon_parity(const struct figure *figure, struct plot *plot)
{
    struct extent box = figure_extent(figure);
    for (int y = box.low.y; y < box.high.y; y++) {
        trace_begin(plot, y);
        for (int x = box.low.x, before = 0; x <= box.high.x; x++) {
            int winding = winding_at(figure, x, y);
            if (is_inside(figure, winding))
                plot_pixel(plot, x, y);
            if (winding != before)
                trace_crossing(plot, x);
            before = winding;
        }
        trace_end(plot);
    }
}

/* The figure is the whole area, so only a pixel outside it has any distance. */
static double distance(const struct figure *figure, struct pixel pixel)
{
    if (is_inside(figure, winding_at(figure, pixel.x, pixel.y)))
        return 0;
    double least = INFINITY;
    for (int i = 0; i < figure->count; i++)
        least = fmin(least, line_distance(figure->points[i],
                                          figure->points[(i + 1) % figure->count], pixel));
    return least;
}

static const char *check_size(const struct figure *figure)
{
    struct extent box = figure_extent(figure);
    int64_t area = (int64_t)(box.high.x - box.low.x + 1) * (box.high.y - box.low.y + 1);
    if (area > FIGURE_PIXELS_MAX)
        return "the box around the polygon holds more than 4,194,304 pixels";
    if (area * figure->count > 100000000)
        return "the polygon's vertices times the pixels in the box around it exceed 100,000,000";
    return NULL;
}

const struct family polygon_family = {
    .name = "polygon",
    .arguments = "X Y X Y X Y ...",
    .min_points = 3,
    .max_points = FIGURE_POINTS_MAX,
    .methods =
        {
            {"scanline", "sorts each row's crossings", "row\tcrossings", polygon_scanline},
            {"active-edge", "keeps the row's edges in a list", "row\tcrossings",
             polygon_active_edge},
            {"parity", "tests each pixel", "row\tcrossings", polygon_parity},
        },
    .method_count = 3,
    .reference = 1,
    .check_size = check_size,
    .distance = distance,
};
