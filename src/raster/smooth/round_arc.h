/* The stroke of an arc with round caps, as in a gauge, drawn with no chords and no cells. */
#pragma once

#include "raster/smooth/sweep.h"

struct round_arc {
    struct point centre; /* a pixel */
    double radius, half_width;
    double from, sweep; /* in degrees; the sweep is -360 to 360, and not 0 */
};

/* Whether round_arc_draw takes it: no curve is too tight or too large, and the caps lie apart. */
bool round_arc_fits(const struct round_arc *arc);

void round_arc_draw(const struct pen *pen, const struct sweep_kernels *kernels,
                    const struct round_arc *arc);
