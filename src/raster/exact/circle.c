/* The midpoint circle. One that is filled, blended or cut by the clip is drawn as the ellipse with
 * equal radii, which has the same pixels. */
#include "raster/exact/exact.h"
#include "raster/exact/ink.h"

static inline void store_mirrored(uint32_t *centre, ptrdiff_t across, ptrdiff_t down,
                                  uint32_t color)
{
    centre[-down - across] = color;
    centre[-down + across] = color;
    centre[down - across] = color;
    centre[down + across] = color;
}

static void store_circle(uint32_t *centre, ptrdiff_t stride, int32_t radius, uint32_t color)
{
    int32_t decision = 1 - radius;
    for (int32_t x = 0, y = radius; x <= y; x++) {
        store_mirrored(centre, x, y * stride, color);
        store_mirrored(centre, y, x * stride, color);
        if (decision < 0) {
            decision += 2 * x + 3;
        } else {
            decision += 2 * (x - y) + 5;
            y--;
        }
    }
}

void exact_circle(const struct pen *pen, struct point centre, int32_t radius, bool fill)
{
    struct box box = box_at(centre.x - radius, centre.y - radius, 2 * radius + 1, 2 * radius + 1);
    if (!fill && paint_is_store(&pen->paint) && box_covers(pen->clip, box))
        store_circle(ink_pixel(pen, centre.x, centre.y), pen->stride, radius, pen->paint.color);
    else
        exact_ellipse(pen, centre, radius, radius, fill);
}
