#include "raster/exact/visited.h"

#include <string.h>

struct once once_start(const struct pen *pen, struct box area)
{
    return (struct once){area, {area.x0, area.y0, area.x1, area.y0}, pen->workspace->scratch};
}

bool once_next_strip(struct once *once)
{
    once->area.y0 = once->strip.y1;
    if (box_is_empty(once->area))
        return false;
    int32_t rows = WORKSPACE_SCRATCH * 8 / (once->area.x1 - once->area.x0);
    once->strip = once->area;
    once->strip.y1 = min32(once->area.y1, once->area.y0 + rows);
    memset(once->bits, 0, (size_t)(box_area(once->strip) + 31) / 32 * sizeof *once->bits);
    return true;
}
