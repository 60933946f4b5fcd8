/* Damage: a few boxes that together cover everything that was added. Boxes are joined only where
 * that costs about as much as keeping them apart, so far-apart changes stay separate. They may
 * overlap, but their areas never add up to more than the box around them all. */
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
void region_add_region(struct region *region, const struct region *other);
struct box region_bounds(const struct region *region);
bool region_touches(const struct region *region, struct box box);

/* The sum of the boxes' areas: the pixels that copying the region moves. */
int64_t region_area(const struct region *region);
