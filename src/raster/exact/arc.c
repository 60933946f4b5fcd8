/* Arcs and pies are the rows of a circle, cut to a wedge. A wedge of up to half a turn is the
 * intersection of two half-planes, and a wider one is their union. */
#include "raster/exact/batch.h"
#include "raster/exact/divide.h"
#include "raster/exact/exact.h"
#include "raster/exact/oval.h"

#include <math.h>
#include <stdlib.h>

enum {
    UNIT = 1 << 24, /* the length of a direction: within 1/500 pixel at the greatest radius */
    FAR = 1 << 16,  /* past every column of a circle */
};

/* Columns from the centre, both ends included. */
struct range {
    int32_t low, high;
};

/* The result is rounded. That hides the last bits of the sine and cosine, in which C libraries
 * differ, and makes every multiple of 45 degrees exact. */
static struct point direction_of(double degrees)
{
    double radians = fmod(degrees, 360) * (M_PI / 180);
    return (struct point){(int32_t)lround(cos(radians) * UNIT),
                          (int32_t)lround(sin(radians) * UNIT)};
}

/* The part of row y that is on the line along `direction`, or clockwise of it. */
static struct range clockwise_of(struct point direction, int32_t y)
{
    int64_t reach = (int64_t)direction.x * y;
    if (direction.y > 0)
        return (struct range){-FAR, clamp_to(divide_down(reach, direction.y), -FAR, FAR)};
    if (direction.y < 0)
        return (struct range){clamp_to(divide_up(-reach, -direction.y), -FAR, FAR), FAR};
    return reach >= 0 ? (struct range){-FAR, FAR} : (struct range){FAR, FAR};
}

static struct range range_intersect(struct range a, struct range b)
{
    return (struct range){max32(a.low, b.low), min32(a.high, b.high)};
}

/* Gives the wedge's part of row y as one or two ranges that do not overlap. */
static int wedge_row(struct point from, struct point to, bool wide, int32_t y, struct range *ranges)
{
    struct range a = clockwise_of(from, y), b = clockwise_of((struct point){-to.x, -to.y}, y);
    struct range both = range_intersect(a, b);
    if (wide && both.low > both.high) {
        ranges[0] = a;
        ranges[1] = b;
        return 2;
    }
    ranges[0] = wide ? (struct range){min32(a.low, b.low), max32(a.high, b.high)} : both;
    return 1;
}

static void draw_range(struct batch *batch, int32_t x, int32_t y, struct range a, struct range b)
{
    struct range both = range_intersect(a, b);
    batch_add_clipped(batch, y, x + both.low, x + both.high + 1);
}

void exact_arc(const struct pen *pen, const struct arc *arc, bool fill, struct point shift)
{
    struct point centre = {arc->cx + shift.x, arc->cy + shift.y};
    double sweep = fabs(arc->to - arc->from);
    struct point from = direction_of(fmin(arc->from, arc->to));
    struct point to = direction_of(fmax(arc->from, arc->to));
    if (sweep < 90 && (int64_t)from.x * to.y <= (int64_t)from.y * to.x)
        return;
    if (sweep >= 360 || arc->radius == 0) {
        exact_circle(pen, centre, arc->radius, fill);
        return;
    }

    struct oval oval = {centre.x, centre.y, centre.x, centre.y, arc->radius, arc->radius, fill};
    struct box visible = box_intersect(oval_bounds(&oval), pen->clip);
    if (box_is_empty(visible))
        return;
    struct oval_rows quarter = oval_measure(pen, &oval, visible);
    struct span_run runs[BATCH_RUNS];
    struct batch batch = batch_start(pen, runs);
    for (int32_t y = visible.y0; y < visible.y1; y++) {
        struct oval_row row = quarter.rows[abs(y - centre.y) - quarter.first];
        int32_t inner = fill ? 0 : row.inner;
        struct range wedge[2];
        for (int i = wedge_row(from, to, sweep > 180, y - centre.y, wedge) - 1; i >= 0; i--) {
            draw_range(&batch, centre.x, y, wedge[i],
                       (struct range){-row.outer, inner ? -inner : row.outer});
            if (inner)
                draw_range(&batch, centre.x, y, wedge[i], (struct range){inner, row.outer});
        }
    }
    batch_finish(&batch);
}
