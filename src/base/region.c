#include "base/region.h"

/* Starting on another box costs about as much as copying this many pixels. */
enum {
    BOX_COST = 256
};

/* How many more pixels are copied if a and b are joined. */
static int64_t join_waste(struct box a, struct box b)
{
    return box_area(box_union(a, b)) - box_area(a) - box_area(b);
}

void region_add(struct region *region, struct box box)
{
    if (box_is_empty(box))
        return;
    for (int i = 0; i < region->count; i++)
        if (box_covers(region->boxes[i], box))
            return;

    while (region->count > 0) {
        int nearest = 0;
        int64_t least = INT64_MAX;
        for (int i = 0; i < region->count; i++) {
            int64_t waste = join_waste(region->boxes[i], box);
            if (waste < least) {
                least = waste;
                nearest = i;
            }
        }
        if (least > BOX_COST && region->count < REGION_BOXES)
            break;
        box = box_union(box, region->boxes[nearest]);
        region->boxes[nearest] = region->boxes[--region->count];
    }
    region->boxes[region->count++] = box;

    struct box bounds = region_bounds(region);
    if (region_area(region) >= box_area(bounds)) {
        region->boxes[0] = bounds;
        region->count = 1;
    }
}

struct box region_bounds(const struct region *region)
{
    struct box bounds = {0};
    for (int i = 0; i < region->count; i++)
        bounds = box_union(bounds, region->boxes[i]);
    return bounds;
}

bool region_touches(const struct region *region, struct box box)
{
    for (int i = 0; i < region->count; i++)
        if (!box_is_empty(box_intersect(region->boxes[i], box)))
            return true;
    return false;
}

int64_t region_area(const struct region *region)
{
    int64_t area = 0;
    for (int i = 0; i < region->count; i++)
        area += box_area(region->boxes[i]);
    return area;
}
