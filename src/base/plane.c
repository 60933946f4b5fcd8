#include "base/plane.h"

#include <string.h>

static size_t row_bytes(struct box box)
{
    return (size_t)(box.x1 - box.x0) * sizeof(uint32_t);
}

void plane_fill(struct plane plane, struct box box, uint32_t word)
{
    if (box_is_empty(box))
        return;
    uint32_t *first = plane_at(plane, box.x0, box.y0);
    for (int32_t x = 0; x < box.x1 - box.x0; x++)
        first[x] = word;
    for (int32_t y = box.y0 + 1; y < box.y1; y++)
        memcpy(plane_at(plane, box.x0, y), first, row_bytes(box));
}

void plane_copy(struct plane to, struct plane from, struct box box)
{
    if (box_is_empty(box))
        return;
    for (int32_t y = box.y0; y < box.y1; y++)
        memcpy(plane_at(to, box.x0, y), plane_at(from, box.x0, y), row_bytes(box));
}

void plane_scroll(struct plane plane, struct box box, struct point by)
{
    if (box_is_empty(box))
        return;
    for (int32_t i = 0; i < box.y1 - box.y0; i++) {
        int32_t y = by.y > 0 ? box.y1 - 1 - i : box.y0 + i;
        memmove(plane_at(plane, box.x0, y), plane_at(plane, box.x0 - by.x, y - by.y),
                row_bytes(box));
    }
}
