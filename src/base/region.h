/* A few boxes that together cover everything that was added: the footprint of a frame, or the
 * places of layers that have moved. Boxes are joined only where that costs about as much as keeping
 * them apart. They may overlap, but their areas never add up to more than the box around them. */
#pragma once

#include "base/box.h"

enum {
    REGION_BOXES = 32
};

/* Empty when count is 0. */
struct region {
    int count;
    struct box boxes[REGION_BOXES];
};

void region_add(struct region *region, struct box box);
struct box region_bounds(const struct region *region);
bool region_touches(const struct region *region, struct box box);

/* The sum of the boxes' areas. */
int64_t region_area(const struct region *region);
