#include "scene/record/op.h"

static bool image_makes_opaque(const struct placed_image *placed, struct box box)
{
    const struct image_placement *placement = &placed->placement;
    const struct matrix *m = &placement->matrix;
    return op_image_is_opaque(placed) && m->xx == 1 && m->yy == 1 && m->xy == 0 && m->yx == 0 &&
           m->x0 == 0 && m->y0 == 0 && box_covers(placement->target, box);
}

bool op_makes_opaque(const struct op *op, struct box box)
{
    if (!box_covers(op_bounds(op), box))
        return false;
    if (op->kind == OP_IMAGE)
        return image_makes_opaque(op->image, box);
    return op->kind == OP_FILL || (op->kind == OP_CLEAR && op->color >> 24 == 255);
}

static struct box box_of_mask(const struct placed_mask *placed)
{
    return box_at(placed->x, placed->y, placed->mask->width, placed->mask->height);
}

static uint64_t masks_cost(const struct op *op, struct box box)
{
    /* Each band of rows looks at every mask. */
    uint64_t cost = (uint64_t)op->masks.count * (40 + (box.y1 - box.y0) / 8);
    for (uint32_t i = 0; i < op->masks.count; i++)
        cost += box_area(box_intersect(box_of_mask(&op->masks.list[i]), box));
    return cost;
}

uint64_t op_cost_of_any(const struct op *op, struct box box)
{
    uint64_t area = box_area(box), rows = box.y1 - box.y0;
    uint64_t shading = op->state->shader ? 2 * area : 0;
    if (op->kind < OP_LINE)
        return shape_cost(&op->shape, op->state->style, box) + shading;
    switch (op->kind) {
    case OP_LINE:
    case OP_ELLIPSE:
        return 50 + 40 * (rows + box.x1 - box.x0); /* a call of the shader for each pixel */
    case OP_COPY:
        return 20 + 8 * rows + area / 2;
    case OP_FLOOD:
        return 200 + 12 * area;
    case OP_IMAGE:
        return image_cost(&op->image->placement, box);
    case OP_MASKS:
        return masks_cost(op, box) * (shading ? 3 : 1);
    default:
        return 50 + 30 * rows + (op->kind == OP_CLEAR ? area / 8 : shading);
    }
}

void op_draw_masks(const struct op *op, const struct pen *pen)
{
    for (uint32_t i = 0; i < op->masks.count; i++) {
        const struct placed_mask *placed = &op->masks.list[i];
        if (!box_is_empty(box_intersect(box_of_mask(placed), pen->clip)))
            mask_draw(pen, placed->mask, placed->x, placed->y);
    }
}
