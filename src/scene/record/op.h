/* What each kind of op covers, costs and draws. */
#pragma once

#include "raster/exact/exact.h"
#include "raster/span/span.h"
#include "scene/record/display_list.h"

static inline struct box op_bounds(const struct op *op)
{
    return (struct box){op->x0, op->y0, op->x1, op->y1};
}

static inline bool op_paint_is_opaque(const struct op *op)
{
    return op->state->shader ? op->state->shader->opaque : op->color >> 24 == 255;
}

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

static inline bool op_image_is_opaque(const struct placed_image *placed)
{
    enum image_format format = placed->image->format;
    return (format == IMAGE_XRGB || format == IMAGE_RGB) && placed->placement.opacity == 255;
}

/* An untagged, opaque image or filled rectangle takes away the tags that it wholly covers. */
static inline bool op_covers_tags(const struct op *op)
{
    if (op->kind == OP_IMAGE)
        return op_image_is_opaque(op->image);
    if (op->kind != SHAPE_RECT || !op->shape.fill)
        return op->kind == OP_FILL;
    return op_paint_is_opaque(op);
}

/* Whether every pixel of `box` is opaque afterwards. */
bool op_makes_opaque(const struct op *op, struct box box);

/* Whether it touches only a small part of its box. */
static inline bool op_is_outline(const struct op *op)
{
    return op->kind < OP_LINE ? !op->shape.fill : op->kind <= OP_ELLIPSE;
}

uint64_t op_cost_of_any(const struct op *op, struct box box);

/* Nanoseconds, erring high. */
static inline uint64_t op_cost(const struct op *op, struct box box)
{
    if (op->kind < OP_LINE || op->kind > OP_CLEAR || op->state->shader)
        return op_cost_of_any(op, box);
    uint32_t width = box.x1 - box.x0, height = box.y1 - box.y0;
    if (op->kind <= OP_ELLIPSE)
        return 30 + (op->kind == OP_LINE ? 2 : 6) * (width + height);
    return 20 + 4 * height + (width * height >> (op->color >> 24 == 255 ? 4 : 2));
}

void op_draw_masks(const struct op *op, const struct pen *pen);

/* Within the pen's clip, which lies in the op's box, and in the pen's paint. For kinds before
 * OP_COPY. */
static inline __attribute__((always_inline)) void op_draw(const struct op *op,
                                                          const struct pen *pen)
{
    if (op->kind < OP_LINE) {
        shape_draw(pen, &op->shape, op->state->style, op->prepared);
    } else if (op->kind == OP_LINE) {
        exact_line(pen, op->line.from, op->line.to);
    } else if (op->kind <= OP_FILLED_ELLIPSE) {
        bool fill = op->kind == OP_FILLED_ELLIPSE;
        if (op->ellipse.rx == op->ellipse.ry)
            exact_circle(pen, op->ellipse.centre, op->ellipse.rx, fill);
        else
            exact_ellipse(pen, op->ellipse.centre, op->ellipse.rx, op->ellipse.ry, fill);
    } else if (op->kind == OP_IMAGE) {
        image_draw(pen, op->image->image, &op->image->placement);
    } else if (op->kind == OP_MASKS && !pen->paint.replace) {
        op_draw_masks(op, pen);
    } else {
        span_paint_box(pen, pen->clip);
    }
}
