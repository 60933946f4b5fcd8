/* Rectangles, with square or round corners. */
#include "raster/exact/exact.h"
#include "raster/exact/oval.h"
#include "raster/span/span.h"

static void paint_box(const struct pen *pen, int32_t x0, int32_t y0, int32_t x1, int32_t y1)
{
    struct box box = box_intersect((struct box){x0, y0, x1, y1}, pen->clip);
    pen_mark(pen, box);
    span_paint_box(pen, box);
}

void exact_rect(const struct pen *pen, struct box box, int32_t radius, bool fill)
{
    if (box_is_empty(box))
        return;
    int32_t side = min32(box.x1 - box.x0, box.y1 - box.y0);
    radius = min32(radius, (side - 1) / 2);
    if (side <= 2 || (fill && radius <= 0)) {
        paint_box(pen, box.x0, box.y0, box.x1, box.y1);
        return;
    }

    /* The rows between `top` and `bottom` have only the straight sides. */
    int32_t top = box.y0 + max32(radius, 0), bottom = box.y1 - 1 - max32(radius, 0);
    if (radius > 0) {
        oval_draw(pen, &(struct oval){box.x0 + radius, top, box.x1 - 1 - radius, bottom, radius,
                                      radius, fill});
    } else {
        paint_box(pen, box.x0, top, box.x1, top + 1);
        paint_box(pen, box.x0, bottom, box.x1, bottom + 1);
    }
    if (fill) {
        paint_box(pen, box.x0, top + 1, box.x1, bottom);
    } else {
        paint_box(pen, box.x0, top + 1, box.x0 + 1, bottom);
        paint_box(pen, box.x1 - 1, top + 1, box.x1, bottom);
    }
}
