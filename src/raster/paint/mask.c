#include "raster/paint/mask.h"

#include "raster/span/span.h"

void mask_draw(const struct pen *pen, const struct mask *mask, int32_t x, int32_t y)
{
    if (x >= pen->clip.x1 || y >= pen->clip.y1)
        return; /* before x + width can overflow */
    struct box box = box_intersect(box_at(x, y, mask->width, mask->height), pen->clip);
    if (box_is_empty(box))
        return;
    for (int32_t row = box.y0; row < box.y1; row++) {
        const uint8_t *coverage = mask->coverage + (size_t)(row - y) * mask->width + (box.x0 - x);
        span_paint_mask(pen, row, box.x0, box.x1, coverage);
    }
}
