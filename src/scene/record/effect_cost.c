#include "scene/record/effect_cost.h"

#include "scene/record/clip_stack.h"
#include "scene/record/op.h"
#include "scene/record/shadow.h"

enum {
    ROW_COST = 40,      /* for each row of a mask that is made or drawn through */
    RIM_PIXEL_COST = 4, /* to store a pixel of the rim, or to mix it */
    CASTER_COST = 100,  /* to copy one, and to see in each strip whether it lies there */
};

uint64_t effect_cost_of_mask(struct clip_mask *mask, struct box bounds, uint64_t enough)
{
    struct box area = box_intersect(mask->area, bounds);
    mask->rim_cost = 0;
    if (box_is_empty(area))
        return 0;
    uint64_t pixels = box_area(area), cost = ROW_COST * (area.y1 - area.y0);
    for (const struct clip_shape *clip = mask->shape; clip && cost <= enough; clip = clip->outer) {
        /* All but the part for the area grows with the length of the outline. */
        uint64_t drawing = shape_cost(&clip->shape, &clip->style, area);
        mask->rim_cost += RIM_PIXEL_COST * (drawing - pixels / 2);
        cost += drawing + (clip == mask->shape ? 0 : 2 * pixels);
    }
    return cost +
           (mask->rim_cost < RIM_PIXEL_COST * pixels ? mask->rim_cost : RIM_PIXEL_COST * pixels);
}

/* Text and exact shapes look at all of their glyphs or points again in each strip. */
static uint64_t cost_in_strips(const struct op *op, struct box box)
{
    uint64_t cost = op_cost(op, box), more = (box.y1 - box.y0 - 1) / strip_rows(box);
    bool again = op->kind == OP_MASKS ||
                 (op->kind == OP_SHAPE && shape_is_exact(&op->shape, op->state->style));
    return more && again ? cost + more * op_cost(op, box_at(box.x0, box.y0, 1, 1)) : cost;
}

static uint64_t cost_of_clipping(const struct clip_mask *mask, struct box box)
{
    /* Each row's gaps are followed from the left of the mask. */
    uint64_t rows = box.y1 - box.y0, pixels = box_area(box);
    uint64_t rim = RIM_PIXEL_COST * pixels + rows * (box.x0 - mask->area.x0) / 2;
    return ROW_COST * rows + pixels / 2 + (rim < mask->rim_cost ? rim : mask->rim_cost);
}

static uint64_t cost_of_shadow(const struct shadow *shadow, struct box box, uint64_t enough)
{
    if (shadow->is_box)
        return box_shadow_cost(&shadow->box, box);
    struct box window = shadow_window(shadow, box);
    int32_t width = window.x1 - window.x0, height = window.y1 - window.y0;
    uint64_t cost = 2 * box_area(window) + blur_cost(&shadow->blur, width, height, 1);
    uint64_t strips = height / strip_rows(window) + 1;
    window = box_shift(window, -shadow->offset.x, -shadow->offset.y);
    for (const struct caster *caster = shadow->casters; caster && cost <= enough;
         caster = caster->next) {
        struct box part = box_intersect(caster->bounds, window);
        cost += CASTER_COST * strips + (box_is_empty(part) ? 0 : cost_in_strips(&caster->op, part));
    }
    return cost;
}

static uint64_t cost_of_blur(const struct op *op, struct box source)
{
    return 200 + box_area(source) / 2 +
           blur_cost(&op->blur->blur, source.x1 - source.x0, source.y1 - source.y0, 4);
}

uint64_t effect_cost(const struct op *op, struct box bounds, uint64_t enough)
{
    struct box box = op_box(op, bounds);
    bool clipped = op->kind != OP_SHADOW && op->state->clip;
    uint64_t cost = clipped ? cost_of_clipping(op->state->clip, box) : 0;
    struct op inner = op_unclipped(op);
    if (inner.kind == OP_SHADOW)
        return cost + cost_of_shadow(op->shadow, box, enough);
    if (inner.kind == OP_BLUR)
        return cost + cost_of_blur(op, op_source(op, box, bounds));
    return cost + cost_in_strips(&inner, box);
}
