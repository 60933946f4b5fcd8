#include "raster/paint/mask.h"

#include "raster/span/span.h"

void mask_draw(const struct pen *pen, const struct mask *mask, int32_t x, int32_t y)
{
    if (x >= pen->clip.x1 || y >= pen->clip.y1)
        return; /* before x + width can overflow */
    struct box box = box_intersect(box_at(x, y, mask->width, mask->height), pen->clip);
    if (box_is_empty(box))
        return;
    const uint8_t *coverage = mask->coverage + (size_t)(box.y0 - y) * mask->width + (box.x0 - x);
    if (paint_is_solid(&pen->paint)) {
        span_kernels_for(pen->simd)->blend_mask_box(pen->pixels + box.y0 * pen->stride + box.x0,
                                                    pen->stride, box.x1 - box.x0, box.y1 - box.y0,
                                                    pen->paint.color, coverage, mask->width);
        return;
    }
    for (int32_t row = box.y0; row < box.y1; row++, coverage += mask->width)
        span_paint_mask(pen, row, box.x0, box.x1, coverage);
}
