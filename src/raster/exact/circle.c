/* The midpoint circle. One that is large and filled, or that needs clipping or blending pixel by
 * pixel, is drawn as the ellipse with equal radii, which has the same pixels. */
#include "raster/exact/batch.h"
#include "raster/exact/exact.h"
#include "raster/exact/oval.h"

enum {
    /* Up to this radius, walking the whole octant costs less than finding where it enters the
     * clip. */
    SMALL_RADIUS = 160
};

/* A walk along the octant from (0, radius) to the diagonal. */
struct octant {
    int32_t x, y, decision;
};

static inline struct octant octant_start(int32_t radius)
{
    return (struct octant){0, radius, 1 - radius};
}

static inline void octant_step(struct octant *at)
{
    if (at->decision < 0) {
        at->decision += 2 * at->x + 3;
    } else {
        at->decision += 2 * (at->x - at->y) + 5;
        at->y--;
    }
    at->x++;
}

static inline void store_mirrored(uint32_t *centre, ptrdiff_t across, ptrdiff_t down,
                                  uint32_t color)
{
    centre[-down - across] = color;
    centre[-down + across] = color;
    centre[down - across] = color;
    centre[down + across] = color;
}

static void store_outline(uint32_t *centre, ptrdiff_t stride, int32_t radius, uint32_t color)
{
    for (struct octant at = octant_start(radius); at.x <= at.y; octant_step(&at)) {
        store_mirrored(centre, at.x, at.y * stride, color);
        store_mirrored(centre, at.y, at.x * stride, color);
    }
}

/* Fills the rows from `top` to `bottom`, counted from the centre. */
static void fill_small(const struct pen *pen, uint32_t *centre, int32_t radius, int32_t top,
                       int32_t bottom)
{
    int32_t *reach = (int32_t *)pen->workspace->scratch + SMALL_RADIUS;
    for (struct octant at = octant_start(radius); at.x <= at.y; octant_step(&at)) {
        reach[-at.x] = reach[at.x] = at.y;
        reach[-at.y] = reach[at.y] = at.x;
    }
    struct span_run runs[2 * SMALL_RADIUS + 1], *run = runs;
    for (ptrdiff_t y = top, stride = pen->stride; y <= bottom; y++) {
        int32_t half = reach[y];
        *run++ = (struct span_run){centre + y * stride - half, 2 * half + 1};
    }
    span_paint_runs(pen, runs, bottom - top + 1);
}

void exact_circle(const struct pen *pen, struct point centre, int32_t radius, bool fill)
{
    struct box box = box_at(centre.x - radius, centre.y - radius, 2 * radius + 1, 2 * radius + 1);
    struct box visible = box_intersect(box, pen->clip);
    struct pen marked;
    if (pen->damage) {
        struct oval oval = {centre.x, centre.y, centre.x, centre.y, radius, radius, fill};
        marked = oval_mark(pen, &oval);
        pen = &marked;
    }
    if (!fill && paint_is_store(&pen->paint) && box_covers(pen->clip, box))
        store_outline(pixel_address(pen, centre.x, centre.y), pen->stride, radius,
                      pen->paint.color);
    else if (fill && radius <= SMALL_RADIUS && !pen->paint.shader &&
             visible.x1 - visible.x0 > 2 * radius && visible.y0 < visible.y1)
        fill_small(pen, pixel_address(pen, centre.x, centre.y), radius, visible.y0 - centre.y,
                   visible.y1 - 1 - centre.y);
    else
        exact_ellipse(pen, centre, radius, radius, fill);
}
