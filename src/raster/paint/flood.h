/* Seed fills, by spans, with no recursion and in memory that depends only on the clip's size. */
#pragma once

#include "raster/pen.h"

struct flood {
    struct point seed;
    bool diagonal;     /* 8-connected, not 4-connected */
    bool bounded;      /* spread up to `boundary`, not over the seed's own colour */
    uint32_t boundary; /* premultiplied */
};

size_t flood_scratch(struct box clip);

/* Paints the area, which ends at the clip, and returns a box around it. If `also` is not NULL, the
 * same pixels are painted through that pen too. */
struct box flood_draw(const struct pen *pen, const struct flood *flood, const struct pen *also);
