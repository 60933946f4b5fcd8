/* A quicker way to fill the small polygons that meshes and icons are made of. */
#pragma once

#include "raster/pen.h"

static inline bool narrow_fits(struct box bounds)
{
    return bounds.x1 - bounds.x0 <= 64 && bounds.y1 - bounds.y0 <= 32768;
}

/* By the even-odd rule. `bounds` is the box around the shifted points, and meets the clip. */
void narrow_fill(const struct pen *pen, struct box bounds, const struct point *points,
                 uint32_t count, struct point shift);
