#include "scene/record/op.h"

#include "raster/color.h"
#include "scene/record/shadow.h"

struct box op_source(const struct op *op, struct box box, struct box bounds)
{
    if (op->kind == OP_COPY)
        return box_shift(box, -op->by.x, -op->by.y);
    if (op->kind != OP_BLUR)
        return box;
    return box_intersect(box_grow(box, op->blur->blur.reach), box_intersect(op->blur->box, bounds));
}

bool op_covers_tags(const struct op *op)
{
    enum op_kind kind = op_drawn_kind(op);
    if (kind == OP_IMAGE)
        return image_format_is_opaque(op->image->image->format) &&
               op->image->placement.opacity == 255;
    if (kind == OP_SHAPE)
        return op->shape.kind == SHAPE_RECT && op->shape.fill && op_paint_is_opaque(op);
    return kind == OP_FILL;
}

bool op_makes_opaque(const struct op *op, struct box box)
{
    if (!box_covers(op_bounds(op), box))
        return false;
    if (op->kind != OP_IMAGE)
        return op->kind == OP_FILL || (op->kind == OP_CLEAR && op->color >> 24 == 255);
    const struct matrix *m = &op->image->placement.matrix;
    return op_covers_tags(op) && m->xx == 1 && m->yy == 1 && m->xy == 0 && m->yx == 0 &&
           m->x0 == 0 && m->y0 == 0 && box_covers(op->image->placement.target, box);
}

static struct box box_of_mask(const struct placed_mask *placed)
{
    return box_at(placed->x, placed->y, placed->mask->width, placed->mask->height);
}

uint64_t op_cost_of_masks(const struct op *op, struct box box)
{
    /* Each band of rows looks at every mask. */
    uint64_t cost = (uint64_t)op->masks.count * (40 + (box.y1 - box.y0) / 8);
    for (uint32_t i = 0; i < op->masks.count; i++)
        cost += box_area(box_intersect(box_of_mask(&op->masks.list[i]), box));
    return cost;
}

void op_draw_masks(const struct op *op, const struct pen *pen)
{
    /* A replacing paint writes tag ids, and a text's tag is the box around it. */
    if (pen->paint.replace) {
        span_paint_box(pen, pen->clip);
        return;
    }
    for (uint32_t i = 0; i < op->masks.count; i++) {
        const struct placed_mask *placed = &op->masks.list[i];
        if (!box_is_empty(box_intersect(box_of_mask(placed), pen->clip)))
            mask_draw(pen, placed->mask, placed->x, placed->y);
    }
}

void op_draw_shadow(const struct op *op, const struct pen *pen)
{
    const struct shadow *shadow = op->shadow;
    if (!shadow->is_box) {
        mask_draw(pen, &shadow->mask, shadow->mask_at.x, shadow->mask_at.y);
        return;
    }
    struct pen faded = *pen;
    faded.paint.color = color_scale(pen->paint.color, shadow->box_alpha);
    box_shadow_draw(&faded, shadow->box_shadow);
}
