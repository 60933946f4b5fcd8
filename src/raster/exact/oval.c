#include "raster/exact/oval.h"

#include "raster/exact/batch.h"
#include "raster/exact/midpoint.h"

enum {
    MARKED_ROWS = 8 /* the height of the boxes that mark_oval follows the curve with */
};

/* Moves to the next row. Where the curve is so flat that it passes many columns in one row, solving
 * for the position is quicker than stepping. */
ALWAYS_INLINE void next_row(struct midpoint *m, int32_t a, int32_t b)
{
    midpoint_advance(m);
    midpoint_step_inwards(m);
    for (int steps = 0; m->decision < 0 && m->v > 0; steps++) {
        if (steps == 6) {
            *m = midpoint_enter(a, b, m->u);
            return;
        }
        midpoint_step_inwards(m);
    }
}

/* Finds the outline's columns in each row. A row has the pixel that is nearest to the curve, and
 * also every column that the curve passes between the row's upper and lower borders. */
static void measure(struct oval_row *rows, int32_t rx, int32_t ry, int32_t first, int32_t last)
{
    struct midpoint centre = midpoint_enter(ry, rx, 2 * first);
    struct midpoint border = midpoint_enter(ry, rx, first ? 2 * first - 1 : 1);
    int32_t widest = first ? border.v / 2 : rx;
    for (int32_t y = first; y < ry; y++) {
        if (y > 0)
            next_row(&border, ry, rx);
        int32_t nearest = (centre.v + 1) >> 1, beyond = border.v >> 1;
        rows[y - first] = (struct oval_row){min32(nearest, beyond + 1), max32(nearest, widest)};
        if (y == last)
            return;
        widest = beyond;
        if (y + 1 < ry && centre.v > 0)
            next_row(&centre, ry, rx);
    }
    rows[ry - first] = (struct oval_row){0, widest};
}

/* The rows from the centre, above or below, that the box holds. */
static void visible_rows(const struct oval *oval, struct box visible, int32_t *first, int32_t *last)
{
    *first = max32(0, max32(oval->top - (visible.y1 - 1), visible.y0 - oval->bottom));
    *last = max32(0, max32(oval->top - visible.y0, visible.y1 - 1 - oval->bottom));
}

struct oval_rows oval_measure(const struct pen *pen, const struct oval *oval, struct box visible)
{
    int32_t first, last;
    visible_rows(oval, visible, &first, &last);
    measure(pen->workspace->scratch, oval->rx, oval->ry, first, last);
    return (struct oval_rows){pen->workspace->scratch, first};
}

ALWAYS_INLINE void draw_row(struct batch *batch, const struct oval *oval, int32_t y,
                            struct oval_row row)
{
    if (oval->fill || row.inner == 0) {
        batch_add_clipped(batch, y, oval->left - row.outer, oval->right + row.outer + 1);
    } else {
        batch_add_clipped(batch, y, oval->left - row.outer, oval->left - row.inner + 1);
        batch_add_clipped(batch, y, oval->right + row.inner, oval->right + row.outer + 1);
    }
}

/* How far the curve is from the centre column, in row y from the centre. */
static int32_t reach_at(const struct oval *oval, int32_t y)
{
    double height = (double)min32(max32(y, 0), oval->ry) / oval->ry;
    return (int32_t)(oval->rx * sqrt(1 - height * height));
}

/* Marks the rows `first` to `end` - 1, counted from the centre, in all four quarters. Every pixel
 * of the outline is within half a pixel of the curve, along one of the axes. */
static void mark_rows(const struct pen *pen, const struct oval *oval, int32_t first, int32_t end)
{
    int32_t inner = reach_at(oval, end), outer = min32(reach_at(oval, first - 1) + 1, oval->rx);
    for (int lower = 0; lower < 2; lower++) {
        int32_t y = lower ? oval->bottom + first : oval->top + 1 - end, rows = end - first;
        struct box left = box_at(oval->left - outer, y, outer - inner + 1, rows);
        struct box right = box_at(oval->right + inner, y, outer - inner + 1, rows);
        pen_mark(pen, box_intersect(left, pen->clip));
        pen_mark(pen, box_intersect(right, pen->clip));
    }
}

static void mark_oval(const struct pen *pen, const struct oval *oval)
{
    struct box visible = box_intersect(oval_bounds(oval), pen->clip);
    if (oval->fill || oval->ry == 0 || box_is_empty(visible)) {
        pen_mark(pen, visible);
        return;
    }
    int32_t first, last;
    visible_rows(oval, visible, &first, &last);
    for (int32_t y = first; y <= last; y += MARKED_ROWS)
        mark_rows(pen, oval, y, min32(y + MARKED_ROWS, last + 1));
}

struct pen oval_mark(const struct pen *pen, const struct oval *oval)
{
    struct pen marked = *pen;
    marked.damage = NULL;
    mark_oval(pen, oval);
    return marked;
}

void oval_draw(const struct pen *pen, const struct oval *oval)
{
    struct box visible = box_intersect(oval_bounds(oval), pen->clip);
    if (box_is_empty(visible))
        return;
    struct oval_rows quarter = oval_measure(pen, oval, visible);
    struct span_run runs[BATCH_RUNS];
    struct batch batch = batch_start(pen, runs);
    for (int32_t y = visible.y0; y < min32(visible.y1, oval->top + 1); y++)
        draw_row(&batch, oval, y, quarter.rows[oval->top - y - quarter.first]);
    for (int32_t y = max32(visible.y0, max32(oval->bottom, oval->top + 1)); y < visible.y1; y++)
        draw_row(&batch, oval, y, quarter.rows[y - oval->bottom - quarter.first]);
    batch_finish(&batch);
}
