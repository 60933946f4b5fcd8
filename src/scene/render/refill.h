/* Most programs clear an area and draw it again in every frame, so most of the area has the colour
 * already. A refill reads each tile first, and neither writes nor damages one that has. */
#pragma once

#include "base/damage.h"
#include "base/plane.h"
#include "raster/span/span.h"

/* Stores the colour in the box, and marks the tiles that this changes. Once most tiles have
 * differed it stops, since reading does not pay. Returns the rows that are then left to fill, which
 * is an empty box otherwise. */
struct box refill(const struct span_kernels *kernels, struct plane pixels, struct box box,
                  uint32_t color, struct damage *damage);
