#include "base/region_builder.h"

enum {
    CELLS = REGION_BUILDER_GRID * REGION_BUILDER_GRID
};

void region_builder_init(struct region_builder *builder, struct region *region, struct box bounds)
{
    builder->region = region;
    builder->bounds = bounds;
    builder->count = 0;
    builder->shift_x = 32 - __builtin_clz((unsigned)(2 * bounds.x1 / REGION_BUILDER_GRID) | 1);
    builder->shift_y = 32 - __builtin_clz((unsigned)(2 * bounds.y1 / REGION_BUILDER_GRID) | 1);
}

void region_builder_add_first(struct region_builder *builder, struct box box)
{
    region_add(builder->region, box);
    if (++builder->count == REGION_BUILDER_FEW)
        for (int i = 0; i < CELLS; i++)
            builder->cells[i] = (packed_box){INT16_MAX, INT16_MAX, 0, 0} ^ REGION_BUILDER_FLIP;
}

/* On a busy screen a whole row of cells becomes one box. Joining neighbours here is faster than
 * leaving that to region_add. */
void region_builder_finish(struct region_builder *builder)
{
    if (builder->count < REGION_BUILDER_FEW)
        return;
    struct box run = {0};
    for (int i = 0; i < CELLS; i++) {
        packed_box cell = builder->cells[i] ^ REGION_BUILDER_FLIP;
        struct box box =
            box_intersect((struct box){cell[0], cell[1], cell[2], cell[3]}, builder->bounds);
        struct box joined = box_union(run, box);
        if (box_area(joined) > box_area(run) + box_area(box)) {
            region_add(builder->region, run);
            joined = box;
        }
        run = joined;
    }
    region_add(builder->region, run);
}
