/* What each kind of op covers, costs and draws. */
#pragma once

#include "scene/frame.h"

/* All that it can change on a layer with those bounds, which start at (0, 0). */
static inline struct box op_box(const struct op *op, struct box bounds)
{
    struct box box = {op->x0, op->y0, min32(op->x1, bounds.x1), min32(op->y1, bounds.y1)};
    if (op->kind < OP_COPY)
        return box;
    if (op->kind == OP_COPY)
        return box_intersect(box, box_shift(bounds, op->by.x, op->by.y));
    return box_holds(box, op->flood.seed.x, op->flood.seed.y) ? box : (struct box){0};
}

/* Whether nothing that was in its box shows afterwards. */
static inline bool op_replaces(const struct op *op)
{
    return op->kind == OP_FILL || op->kind == OP_CLEAR;
}

/* An untagged, opaque, filled rectangle takes away the tags that it wholly covers. */
static inline bool op_covers_tags(const struct op *op)
{
    if (op->kind != SHAPE_RECT || !op->shape.fill)
        return op->kind == OP_FILL;
    return op->look->shader ? op->look->shader->opaque : op->color >> 24 == 255;
}

/* Whether every pixel of `box` is opaque afterwards. */
bool op_makes_opaque(const struct op *op, struct box box);

/* Nanoseconds, erring high. */
uint64_t op_cost(const struct op *op, struct box box);

/* Within the pen's clip, which lies in the op's box, and in the pen's paint. For kinds before
 * OP_COPY. */
void op_draw(const struct op *op, const struct pen *pen);
