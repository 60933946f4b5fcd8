/* What each kind of shape looks like when it is smooth. */
#pragma once

#include "raster/smooth/trace.h"

/* The point that whole coordinates name: the centre of the pixel. */
static inline struct vec pixel_centre(struct point point)
{
    return (struct vec){point.x + 0.5, point.y + 0.5};
}

/* The vertices of a line, polyline, polygon or triangle. `pair` is room for those of a line. */
uint32_t outline_points(const struct shape *shape, struct point pair[2],
                        const struct point **points);

/* A shape that is a round box, perhaps with another cut out of it. Returns how many there are, or 0
 * for any other shape. They are not transformed. */
int outline_round_boxes(const struct shape *shape, const struct style *style,
                        struct round_box boxes[2]);

void outline_trace(struct tracer *tracer, const struct shape *shape);
