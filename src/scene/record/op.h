/* What each kind of op covers, costs and draws. The switches have no default, so the compiler
 * points out each one that a new kind needs. */
#pragma once

#include "raster/exact/exact.h"
#include "raster/span/span.h"
#include "scene/record/display_list.h"

static inline struct box op_bounds(const struct op *op)
{
    return (struct box){op->x0, op->y0, op->x1, op->y1};
}

static inline void op_set_bounds(struct op *op, struct box box)
{
    op->x0 = (int16_t)box.x0;
    op->y0 = (int16_t)box.y0;
    op->x1 = (int16_t)box.x1;
    op->y1 = (int16_t)box.y1;
}

static inline bool op_paint_is_opaque(const struct op *op)
{
    return op->state->shader ? op->state->shader->opaque : op->color >> 24 == 255;
}

/* A barrier reads pixels from other rows than it writes, so it cannot be drawn in bands. */
static inline bool op_is_barrier(const struct op *op)
{
    return op->kind >= OP_COPY;
}

/* Whether it casts a shadow, while one is set. */
static inline bool op_casts_shadow(const struct op *op)
{
    return op->kind < OP_CLEAR;
}

/* Whether op_cost and op_box are all that there is to measure. */
static inline bool op_is_simple(const struct op *op)
{
    return op->kind < OP_SHADOW;
}

/* The kind, or for an OP_CLIPPED the kind that it draws. */
static inline enum op_kind op_drawn_kind(const struct op *op)
{
    return op->kind == OP_CLIPPED ? op->inner : op->kind;
}

static inline struct op op_unclipped(const struct op *op)
{
    struct op inner = *op;
    inner.kind = op_drawn_kind(op);
    return inner;
}

/* The box that it can change on a layer with those bounds, which start at (0, 0). */
static inline struct box op_box(const struct op *op, struct box bounds)
{
    struct box box = {op->x0, op->y0, min32(op->x1, bounds.x1), min32(op->y1, bounds.y1)};
    if (!op_is_barrier(op) || op->kind == OP_BLUR)
        return box;
    if (op->kind == OP_COPY)
        return box_intersect(box, box_shift(bounds, op->by.x, op->by.y));
    return box_holds(box, op->flood.seed.x, op->flood.seed.y) ? box : (struct box){0};
}

/* The pixels that a barrier reads in order to draw `box`, its op_box. */
struct box op_source(const struct op *op, struct box box, struct box bounds);

/* Whether it hides everything that was in its box. */
static inline bool op_replaces(const struct op *op)
{
    return op->kind == OP_FILL || op->kind == OP_CLEAR;
}

/* Whether it touches only a small part of its box. */
static inline bool op_is_outline(const struct op *op)
{
    return op->kind == OP_SHAPE ? !op->shape.fill : op->kind == OP_LINE || op->kind == OP_ELLIPSE;
}

/* Whether it is an opaque image or filled rectangle, which removes the tags that it covers. */
bool op_covers_tags(const struct op *op);

/* Whether every pixel of `box` is opaque afterwards. */
bool op_makes_opaque(const struct op *op, struct box box);

uint64_t op_cost_of_masks(const struct op *op, struct box box);
void op_draw_masks(const struct op *op, const struct pen *pen);
void op_draw_shadow(const struct op *op, const struct pen *pen);

/* Nanoseconds on a desktop core, erring high. A gradient costs a call for each run of pixels, which
 * on an outline means for each pixel. effect_cost.h adds shape clips, shadows and blurs. */
static inline __attribute__((always_inline)) uint64_t op_cost(const struct op *op, struct box box)
{
    uint64_t rows = box.y1 - box.y0, span = rows + box.x1 - box.x0, area = rows * (box.x1 - box.x0);
    bool shaded = op->state->shader;
    switch (op->kind) {
    case OP_SHAPE:
        return shape_cost(&op->shape, op->state->style, box) + (shaded ? 2 * area : 0);
    case OP_LINE:
        return shaded ? 50 + 40 * span : 30 + 2 * span;
    case OP_ELLIPSE:
        return shaded ? 50 + 40 * span : 30 + 6 * span;
    case OP_FILLED_ELLIPSE:
    case OP_BLEND:
    case OP_FILL:
    case OP_CLEAR:
        if (shaded && op->kind != OP_CLEAR)
            return 50 + 30 * rows + 2 * area;
        return 20 + 4 * rows + (area >> (op->color >> 24 == 255 ? 4 : 2));
    case OP_IMAGE:
        return image_cost(&op->image->placement, box);
    case OP_MASKS:
        return op_cost_of_masks(op, box) * (shaded ? 3 : 1);
    case OP_PATH_MASK:
        return 50 + (shaded ? 30 * rows + 3 * area : 4 * rows + area / 2);
    case OP_SHADOW:
    case OP_CLIPPED:
    case OP_BLUR:
        return 0;
    case OP_COPY:
        return 20 + 8 * rows + area / 2;
    case OP_FLOOD:
        return 200 + 12 * area;
    }
    __builtin_unreachable();
}

/* Draws in the pen's paint and within its clip, which must lie inside the op's box. */
static inline __attribute__((always_inline)) void op_draw(const struct op *op,
                                                          const struct pen *pen)
{
    switch (op->kind) {
    case OP_SHAPE:
        shape_draw(pen, &op->shape, op->state->style, op->prepared);
        break;
    case OP_LINE:
        exact_line(pen, op->line.from, op->line.to);
        break;
    case OP_ELLIPSE:
    case OP_FILLED_ELLIPSE:
        if (op->ellipse.rx == op->ellipse.ry)
            exact_circle(pen, op->ellipse.centre, op->ellipse.rx, op->kind == OP_FILLED_ELLIPSE);
        else
            exact_ellipse(pen, op->ellipse.centre, op->ellipse.rx, op->ellipse.ry,
                          op->kind == OP_FILLED_ELLIPSE);
        break;
    case OP_BLEND:
    case OP_FILL:
    case OP_CLEAR:
        span_paint_box(pen, pen->clip);
        break;
    case OP_IMAGE:
        image_draw(pen, op->image->image, &op->image->placement);
        break;
    case OP_MASKS:
        op_draw_masks(op, pen);
        break;
    case OP_PATH_MASK:
        mask_draw(pen, op->path_mask.mask, op->path_mask.x, op->path_mask.y);
        break;
    case OP_SHADOW:
        op_draw_shadow(op, pen);
        break;
    case OP_CLIPPED: /* see render/clipping.h */
    case OP_COPY:    /* and render/barrier.h */
    case OP_FLOOD:
    case OP_BLUR:
        break;
    }
}
