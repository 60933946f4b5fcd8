/* Builds a region from thousands of boxes, for which region_add is too slow. The first few are
 * added as they are. After that, boxes whose centres fall in the same cell of a coarse grid are
 * joined, and only the cells are added. */
#pragma once

#include "base/region.h"

enum {
    REGION_BUILDER_FEW = 12,
    REGION_BUILDER_GRID = 8,
};

/* x0, y0, x1 and y1. */
typedef int16_t packed_box __attribute__((vector_size(8)));

/* A cell holds x0, y0, ~x1 and ~y1, so that the union of two boxes is a single vector minimum. */
#define REGION_BUILDER_FLIP ((packed_box){0, 0, -1, -1})

struct region_builder {
    struct region *region;
    struct box bounds;
    int count; /* it stops at REGION_BUILDER_FEW */
    int shift_x, shift_y;
    packed_box cells[REGION_BUILDER_GRID * REGION_BUILDER_GRID];
};

/* `bounds` starts at (0, 0), fits 16 bits, and covers every box that is added. */
void region_builder_init(struct region_builder *builder, struct region *region, struct box bounds);
void region_builder_finish(struct region_builder *builder);

/* The slow path of the calls below. */
void region_builder_add_first(struct region_builder *builder, struct box box);

/* For a caller that has the box in both forms. `packed` may reach past the bounds. */
static inline void region_builder_add_packed(struct region_builder *builder, struct box box,
                                             packed_box packed)
{
    if (builder->count < REGION_BUILDER_FEW) {
        region_builder_add_first(builder, box);
        return;
    }
    packed_box *cell =
        &builder->cells[((box.y0 + box.y1) >> builder->shift_y) * REGION_BUILDER_GRID +
                        ((box.x0 + box.x1) >> builder->shift_x)];
    packed ^= REGION_BUILDER_FLIP;
    packed_box less = *cell < packed;
    *cell = (*cell & less) | (packed & ~less);
}

static inline void region_builder_add(struct region_builder *builder, struct box box)
{
    region_builder_add_packed(builder, box, (packed_box){box.x0, box.y0, box.x1, box.y1});
}
