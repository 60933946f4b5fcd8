#include "raster/exact/visited.h"

#include <string.h>

struct visited visited_start(const struct pen *pen, struct box area)
{
    return (struct visited){area, {area.x0, area.y0, area.x1, area.y0}, pen->workspace->scratch};
}

bool visited_next_strip(struct visited *visited)
{
    visited->area.y0 = visited->strip.y1;
    if (box_is_empty(visited->area))
        return false;
    int32_t rows = WORKSPACE_SCRATCH * 8 / (visited->area.x1 - visited->area.x0);
    visited->strip = visited->area;
    visited->strip.y1 = min32(visited->area.y1, visited->area.y0 + rows);
    memset(visited->bits, 0, (size_t)(box_area(visited->strip) + 31) / 32 * sizeof *visited->bits);
    return true;
}
