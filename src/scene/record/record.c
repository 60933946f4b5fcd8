/* Turns drawing calls into ops. This runs once for every command, so the usual case is short. */
#include "scene/painter.h"

#include "raster/color.h"
#include "scene/internal.h"
#include "scene/record/effects.h"
#include "scene/record/op.h"
#include "scene/record/painter_private.h"

#include <string.h>

static void *copy_to_list(struct painter *painter, const void *data, size_t size,
                          struct fault *fault)
{
    void *copy = arena_alloc(&painter->list.arena, size, fault);
    return copy ? memcpy(copy, data, size) : NULL;
}

static bool record_style(struct painter *painter, struct fault *fault)
{
    struct style *style = copy_to_list(painter, &painter->style, sizeof *style, fault);
    if (!style)
        return false;
    if (style->dash_count) {
        style->dashes =
            copy_to_list(painter, style->dashes, style->dash_count * sizeof(double), fault);
        if (!style->dashes)
            return false;
    }
    painter->recorded.style = style;
    return true;
}

static bool record_shader(struct painter *painter, struct fault *fault)
{
    void *memory = arena_alloc(&painter->list.arena, gradient_size(&painter->gradient), fault);
    if (memory)
        painter->recorded.shader =
            gradient_init(memory, &painter->gradient, painter->scene->config.simd);
    return memory != NULL;
}

static bool record_tag(struct painter *painter, struct fault *fault)
{
    size_t size = strlen(painter->tag) + 1;
    struct tag_use *use = arena_alloc(&painter->list.arena, sizeof *use + size, fault);
    if (!use)
        return false;
    *use = (struct tag_use){.next = painter->segment->tags, .mark = painter->mark};
    memcpy(use->name, painter->tag, size);
    painter->recorded.tag = painter->segment->tags = use;
    painter->list.tagged = true;
    return true;
}

static bool open_segment(struct painter *painter, struct fault *fault)
{
    painter->segment =
        display_list_add_segment(&painter->list, painter->layer, painter->mark, fault);
    if (!painter->segment)
        return false;
    painter->segment->draws = true;
    painter->recorded.tag = NULL; /* a tag's id depends on the layer */
    painter->recorded.clip = NULL;
    painter->group.shadow = NULL;
    return true;
}

static bool record_state(struct painter *painter, struct fault *fault)
{
    struct draw_state *recorded = &painter->recorded;
    if ((!painter->segment && !open_segment(painter, fault)) ||
        (!recorded->shader && painter->gradient.stop_count && !record_shader(painter, fault)) ||
        (!recorded->tag && painter->tag[0] && !record_tag(painter, fault)) ||
        (!recorded->clip && painter->has_effects && !effects_record_clip(painter, fault)))
        return false;
    recorded->mark = painter->mark;
    painter->state = copy_to_list(painter, recorded, sizeof *recorded, fault);
    return painter->state != NULL;
}

static bool make_ready(struct painter *painter, struct fault *fault)
{
    struct display_list *list = &painter->list;
    return (painter->state || record_state(painter, fault)) &&
           (list->count < list->capacity || display_list_grow(list, fault));
}

/* Returns the next op, which becomes part of the frame only at add_op. */
static inline struct op *begin_op(struct painter *painter, struct fault *fault)
{
    struct display_list *list = &painter->list;
    if (__builtin_expect(!painter->state || list->count == list->capacity, 0) &&
        !make_ready(painter, fault))
        return NULL;
    list->commands++;
    struct op *op = &list->ops[list->count];
    op->color = painter->color;
    op->state = painter->state;
    return op;
}

/* Sets the op's bounds. Returns false if it would change nothing, and need not be filled in. */
static inline bool place_op(const struct painter *painter, struct op *op, struct box bounds)
{
    struct box box = box_intersect(bounds, painter->clip);
    if (box_is_empty(box))
        return painter->shadow.color != 0;
    op_set_bounds(op, box);
    return true;
}

/* Adds an op that has been placed and filled in. */
static inline bool add_op(struct painter *painter, const struct box *bounds, struct fault *fault)
{
    if (__builtin_expect(painter->has_effects, 0))
        return effects_add_op(painter, *bounds, fault);
    painter->list.count++;
    return true;
}

static inline bool end_op(struct painter *painter, struct op *op, struct box bounds,
                          struct fault *fault)
{
    return !place_op(painter, op, bounds) || add_op(painter, &bounds, fault);
}

static inline struct box record_line(struct op *op, const struct shape *shape, struct point shift)
{
    struct point from = {shape->line.from.x + shift.x, shape->line.from.y + shift.y};
    struct point to = {shape->line.to.x + shift.x, shape->line.to.y + shift.y};
    op->kind = OP_LINE;
    op->line.from = from;
    op->line.to = to;
    return (struct box){min32(from.x, to.x), min32(from.y, to.y), max32(from.x, to.x) + 1,
                        max32(from.y, to.y) + 1};
}

static inline struct box record_ellipse(struct op *op, const struct shape *shape,
                                        struct point shift)
{
    int32_t x = shape->ellipse.cx + shift.x, y = shape->ellipse.cy + shift.y;
    int32_t rx = shape->ellipse.rx, ry = shape->ellipse.ry;
    op->kind = shape->fill ? OP_FILLED_ELLIPSE : OP_ELLIPSE;
    op->ellipse.centre = (struct point){x, y};
    op->ellipse.rx = rx;
    op->ellipse.ry = ry;
    return (struct box){x - rx, y - ry, x + rx + 1, y + ry + 1};
}

static inline struct box record_box(struct op *op, const struct shape *shape, struct point shift)
{
    op->kind = op_paint_is_opaque(op) ? OP_FILL : OP_BLEND;
    return box_at(shape->rect.x + shift.x, shape->rect.y + shift.y, shape->rect.width,
                  shape->rect.height);
}

/* What the shape points to must last until the frame ends. */
static inline bool record_lasting_shape(struct painter *painter, struct op *op,
                                        const struct shape *shape, struct fault *fault)
{
    painter->segment->prepares = true;
    op->kind = OP_SHAPE;
    op->shape = *shape;
    /* Preparing a shape can fail, and the refusal must then name the right command. */
    bool current = painter->recorded.style && op->state->mark == painter->mark;
    if (!current && ((!painter->recorded.style && !record_style(painter, fault)) ||
                     !record_state(painter, fault)))
        return false;
    op->state = painter->state;
    return true;
}

__attribute__((noinline)) static bool record_shape(struct painter *painter, struct op *op,
                                                   const struct shape *shape, struct fault *fault)
{
    struct box bounds = shape_bounds(shape, &painter->style);
    return !place_op(painter, op, bounds) ||
           (record_lasting_shape(painter, op, shape, fault) &&
            shape_copy_data(&op->shape, &painter->list.arena, fault) &&
            add_op(painter, &bounds, fault));
}

bool painter_shape(struct painter *painter, const struct shape *shape, struct fault *fault)
{
    struct op *op = begin_op(painter, fault);
    if (!op)
        return false;
    const struct style *style = &painter->style;
    if (shape->kind == SHAPE_LINE && shape_is_exact(shape, style))
        return end_op(painter, op, record_line(op, shape, style->shift), fault);
    if (shape->kind == SHAPE_ELLIPSE && shape_is_exact(shape, style))
        return end_op(painter, op, record_ellipse(op, shape, style->shift), fault);
    if (shape->kind == SHAPE_RECT && shape->fill && shape->rect.radius == 0 &&
        shape_is_exact(shape, style))
        return end_op(painter, op, record_box(op, shape, style->shift), fault);
    return record_shape(painter, op, shape, fault);
}

bool painter_path(struct painter *painter, uint32_t id, bool fill, struct fault *fault)
{
    const struct resource *resource = resources_use(&painter->resources, RESOURCE_PATH, id, fault);
    struct op *op = resource ? begin_op(painter, fault) : NULL;
    if (!op)
        return false;
    struct point at;
    const struct mask *mask =
        path_masks_get(&painter->path_masks, &resource->path, fill, &painter->style, &at);
    if (mask) {
        op->kind = OP_PATH_MASK;
        op->path_mask = (struct placed_mask){mask, at.x, at.y};
        return end_op(painter, op, box_at(at.x, at.y, mask->width, mask->height), fault);
    }
    struct shape shape = {SHAPE_PATH, fill, .path = &resource->path.outline};
    struct box bounds = kept_path_bounds(&resource->path, fill, &painter->style);
    return !place_op(painter, op, bounds) ||
           (record_lasting_shape(painter, op, &shape, fault) && add_op(painter, &bounds, fault));
}

bool painter_clear(struct painter *painter, uint32_t straight, struct fault *fault)
{
    struct op *op = begin_op(painter, fault);
    if (!op)
        return false;
    op->kind = OP_CLEAR;
    op->color = color_premultiply(straight);
    return end_op(painter, op, painter->clip, fault);
}

bool painter_copy(struct painter *painter, struct box source, struct point to, struct fault *fault)
{
    struct op *op = begin_op(painter, fault);
    if (!op)
        return false;
    op->kind = OP_COPY;
    op->by = (struct point){to.x - source.x0, to.y - source.y0};
    painter->segment->prepares |= op->state->clip != NULL;
    return end_op(painter, op, box_shift(source, op->by.x, op->by.y), fault);
}

bool painter_blur(struct painter *painter, struct box box, double sigma, struct fault *fault)
{
    struct op *op = begin_op(painter, fault);
    struct placed_blur placed = {blur_plan(sigma), box};
    if (!op || placed.blur.reach == 0)
        return op != NULL;
    painter->segment->prepares = true;
    op->kind = OP_BLUR;
    op->blur = copy_to_list(painter, &placed, sizeof placed, fault);
    return op->blur && end_op(painter, op, box, fault);
}

bool painter_flood(struct painter *painter, const struct flood *flood, struct fault *fault)
{
    struct op *op = begin_op(painter, fault);
    if (!op)
        return false;
    struct vec middle = {flood->seed.x + 0.5, flood->seed.y + 0.5};
    struct vec seed = matrix_apply(&painter->style.matrix, middle);
    if (!(seed.x >= 0 && seed.x < LAYER_SIDE_MAX && seed.y >= 0 && seed.y < LAYER_SIDE_MAX))
        return true;
    painter->segment->prepares = true;
    op->kind = OP_FLOOD;
    op->flood = *flood;
    op->flood.seed = (struct point){(int32_t)seed.x, (int32_t)seed.y};
    return end_op(painter, op, painter->clip, fault);
}

bool painter_image(struct painter *painter, uint32_t id, const struct image_placement *placement,
                   struct fault *fault)
{
    const struct resource *resource = resources_use(&painter->resources, RESOURCE_IMAGE, id, fault);
    if (!resource)
        return false;
    struct placed_image placed = {&resource->image, *placement};
    struct box source = placement->source;
    int32_t width = resource->image.width, height = resource->image.height;
    if (box_is_empty(source) || !box_covers(box_at(0, 0, width, height), source))
        return fault_set(
            fault, FAULT_INVALID, "the part %dx%d at %d,%d is not in an image of %dx%d",
            source.x1 - source.x0, source.y1 - source.y0, source.x0, source.y0, width, height);
    placed.placement.matrix = painter->style.matrix;
    struct op *op = begin_op(painter, fault);
    if (!op)
        return false;
    op->kind = OP_IMAGE;
    if (box_is_empty(placement->target))
        return true;
    struct box bounds = image_bounds(&placed.placement);
    if (!place_op(painter, op, bounds))
        return true;
    op->image = copy_to_list(painter, &placed, sizeof placed, fault);
    return op->image && add_op(painter, &bounds, fault);
}

bool painter_masks(struct painter *painter, const struct mask_use *uses, uint32_t count,
                   struct fault *fault)
{
    struct op *op = begin_op(painter, fault);
    if (!op || count == 0)
        return op != NULL;
    struct placed_mask *list = arena_alloc(&painter->list.arena, count * sizeof *list, fault);
    if (!list)
        return false;
    struct box bounds = {0};
    for (uint32_t i = 0; i < count; i++) {
        const struct resource *resource =
            resources_use(&painter->resources, RESOURCE_MASK, uses[i].id, fault);
        if (!resource)
            return false;
        const struct mask *mask = &resource->mask;
        list[i] = (struct placed_mask){mask, uses[i].x, uses[i].y};
        bounds = box_union(bounds, box_at(uses[i].x, uses[i].y, mask->width, mask->height));
    }
    op->kind = OP_MASKS;
    op->masks.list = list;
    op->masks.count = count;
    return end_op(painter, op, bounds, fault);
}

bool painter_change_layer(struct painter *painter, const struct layer_change *change,
                          struct fault *fault)
{
    struct segment *segment =
        display_list_add_segment(&painter->list, change->name, painter->mark, fault);
    if (!segment)
        return false;
    const char *copied_name = segment->change.name;
    segment->change = *change;
    segment->change.name = copied_name;
    painter->list.commands++;
    painter->segment = NULL;
    painter->state = NULL;
    return true;
}
