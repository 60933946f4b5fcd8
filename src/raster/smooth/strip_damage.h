/* Finds the pixels that a strip is about to paint. */
#pragma once

#include "raster/smooth/sweep.h"

/* Marks them in the pen's damage. Call it before the sweep, which clears the cells. */
void strip_mark_damage(const struct pen *pen, const struct strip *strip, bool even_odd);
