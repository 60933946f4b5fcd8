#include "scene/record/effects.h"

#include "scene/record/op.h"
#include "scene/record/shadow.h"

/* From this sigma on, a shadow does not show whether its shape had smooth edges. */
#define SOFT_SIGMA 2.0

bool effects_record_clip(struct painter *painter, struct fault *fault)
{
    struct clip_shape *shape = clip_stack_shape(&painter->clips);
    struct segment *segment = painter->segment;
    if (!shape)
        return true;
    if (!shape->mask || shape->mask->segment != segment) {
        struct clip_mask *mask = arena_alloc(&painter->list.arena, sizeof *mask, fault);
        if (!mask)
            return false;
        *mask = (struct clip_mask){.next = segment->clips, .segment = segment, .shape = shape};
        shape->mask = segment->clips = mask;
    }
    painter->recorded.clip = shape->mask;
    for (; shape && !shape->needed; shape = shape->outer)
        shape->needed = true;
    return true;
}

/* Sets an op's bounds, and has it drawn through the shape clip unless it is clear of the rim. */
static void place(struct op *op, struct box box)
{
    struct clip_mask *mask = op->state->clip;
    op_set_bounds(op, box);
    if (!mask || (!op_is_barrier(op) && box_covers(clip_shape_interior(mask->shape, box), box)))
        return;
    mask->area = box_union(mask->area, box);
    if (op->kind < OP_CLIPPED) {
        op->inner = op->kind;
        op->kind = OP_CLIPPED;
    }
}

/* Whether the op fills an upright box evenly, closely enough for a shadow of that sigma. */
static bool find_box(const struct op *op, struct box bounds, double sigma, struct upright_box *box)
{
    const struct style *style = op->state->style;
    struct vec radii = {0, 0};
    if (op->kind == OP_IMAGE) {
        const struct image_placement *placement = &op->image->placement;
        return image_format_is_opaque(op->image->image->format) &&
               upright_box_of(placement->target, radii, &placement->matrix, box) &&
               (upright_box_is_plain(box) || sigma >= SOFT_SIGMA);
    }
    if (op->state->shader && !op->state->shader->opaque)
        return false;
    if (op->kind == OP_SHAPE)
        return upright_box_of_shape(&op->shape, style, box) &&
               (style->antialias || upright_box_is_plain(box) || sigma >= SOFT_SIGMA);
    if (op->kind == OP_FILLED_ELLIPSE && sigma >= SOFT_SIGMA)
        radii = (struct vec){op->ellipse.rx + 0.5, op->ellipse.ry + 0.5};
    else if (op->kind != OP_FILL && op->kind != OP_BLEND)
        return false;
    return upright_box_of(bounds, radii, &MATRIX_IDENTITY, box);
}

/* `whole` are the bounds of the shadow's one caster, before a group has cut them. */
static bool find_box_shadow(struct shadow *shadow, struct box whole, double sigma)
{
    const struct op *op = &shadow->casters->op;
    struct box cut = shadow->casters->bounds, world = box_grow((struct box){0}, 1 << 27);
    struct upright_box box;
    if (!find_box(op, whole, sigma, &box) || box.radii.x != box.radii.y ||
        box.radii.x > BOX_SHADOW_RADIUS_MOST || !box_covers(world, whole) ||
        (box.radii.x > 0 && !box_covers(cut, whole)))
        return false;
    struct vec by = {shadow->offset.x, shadow->offset.y};
    struct vec low = {greater(box.low.x, cut.x0), greater(box.low.y, cut.y0)};
    struct vec high = {lesser(box.high.x, cut.x1), lesser(box.high.y, cut.y1)};
    shadow->box =
        (struct box_shadow_spec){{vec_add(low, by), vec_add(high, by)}, box.radii.x, sigma};
    shadow->box_alpha = op->kind == OP_IMAGE ? op->image->placement.opacity
                        : op->state->shader  ? 255
                                             : (uint8_t)(op->color >> 24);
    return true;
}

/* Its op has no bounds yet. It takes the place of the caster's, which the caller has copied. */
static bool begin_shadow(struct painter *painter, struct fault *fault)
{
    struct display_list *list = &painter->list;
    const struct shadow_style *style = &painter->shadow;
    struct shadow *shadow = arena_alloc(&list->arena, sizeof *shadow, fault);
    if (!shadow)
        return false;
    *shadow = (struct shadow){.state = {.clip = painter->state->clip, .mark = painter->mark},
                              .offset = style->offset,
                              .blur = style->blur};
    painter->group.shadow = shadow;
    painter->group.shadow_op = list->count;
    painter->segment->prepares = true;
    list->ops[list->count++] = (struct op){
        .color = style->color, .kind = OP_SHADOW, .state = &shadow->state, .shadow = shadow};
    return list->count < list->capacity || display_list_grow(list, fault);
}

static bool cast_shadow(struct painter *painter, const struct op *op, struct box whole,
                        struct box cut, struct fault *fault)
{
    const struct shadow_style *style = &painter->shadow;
    struct group *group = &painter->group;
    struct box source = box_shift(cut, style->offset.x, style->offset.y);
    bool seen = !box_is_empty(box_intersect(box_grow(source, style->blur.reach), painter->clip));
    /* A group's shadow goes under its first op, even if only a later one casts any in view. */
    if ((group->open ? !group->shadow : seen) && !begin_shadow(painter, fault))
        return false;
    if (!seen)
        return true;
    struct shadow *shadow = group->shadow;
    struct caster *caster = arena_alloc(&painter->list.arena, sizeof *caster, fault);
    if (!caster)
        return false;
    *caster = (struct caster){NULL, cut, *op};
    *(shadow->last_caster ? &shadow->last_caster->next : &shadow->casters) = caster;
    shadow->last_caster = caster;
    shadow->source = box_union(shadow->source, source);
    shadow->is_box = shadow->casters == caster && find_box_shadow(shadow, whole, style->sigma);
    place(&painter->list.ops[group->shadow_op],
          box_intersect(box_grow(shadow->source, style->blur.reach), painter->clip));
    return true;
}

bool effects_add_op(struct painter *painter, struct box bounds, struct fault *fault)
{
    struct display_list *list = &painter->list;
    struct op op = list->ops[list->count];
    struct box box = bounds;
    if (op_casts_shadow(&op)) {
        if (painter->group.open)
            box = box_intersect(box, painter->group.box);
        if (painter->shadow.color && !box_is_empty(box) &&
            !cast_shadow(painter, &op, bounds, box, fault))
            return false;
    }
    box = box_intersect(box, painter->clip);
    if (!box_is_empty(box)) {
        place(&op, box);
        list->ops[list->count++] = op;
    }
    return true;
}
