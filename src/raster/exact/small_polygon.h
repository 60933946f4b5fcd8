/* A quicker way to fill the small polygons that meshes and icons are made of. */
#pragma once

#include "raster/pen.h"

static inline bool small_polygon_fits(struct box bounds)
{
    return bounds.x1 - bounds.x0 <= 64 && bounds.y1 - bounds.y0 <= 32768;
}

/* Fills by the even-odd rule. `bounds` is the box around the shifted points, and must overlap the
 * clip. */
void small_polygon_fill(const struct pen *pen, struct box bounds, const struct point *points,
                        uint32_t count, struct point shift);
