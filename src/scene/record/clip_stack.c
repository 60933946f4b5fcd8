#include "scene/record/clip_stack.h"

#include <string.h>

static struct clip_shape *copy_shape(struct budget *budget, const struct clip_shape *original,
                                     struct fault *fault)
{
    const struct path *path = original->shape.kind == SHAPE_PATH ? original->shape.path : NULL;
    size_t point_bytes = path ? path->point_count * sizeof *path->points : 0;
    size_t size = sizeof *original + point_bytes + (path ? path->verb_count : 0);
    struct clip_shape *copy = budget_alloc(budget, size, fault);
    if (!copy)
        return NULL;
    *copy = *original;
    copy->size = size;
    if (path) {
        copy->path = *path;
        copy->path.points = memcpy(copy->points, path->points, point_bytes);
        copy->path.verbs = memcpy(copy->points + path->point_count, path->verbs, path->verb_count);
        copy->shape.path = &copy->path;
    }
    return copy;
}

bool clip_stack_push(struct clip_stack *stack, const struct shape *shape, const struct style *style,
                     uint32_t mark, struct fault *fault)
{
    if (stack->depth == CLIP_DEPTH_MAX)
        return fault_set(fault, FAULT_LIMIT, "clips nest at most %d deep", CLIP_DEPTH_MAX);
    struct clip_shape clip = {.outer = clip_stack_shape(stack), .shape = *shape, .mark = mark};
    style_init(&clip.style);
    clip.style.antialias = true;
    clip.style.fill_rule = style->fill_rule;
    clip.style.matrix = style->matrix;
    style_update(&clip.style);
    clip.is_upright = upright_box_of_shape(shape, &clip.style, &clip.upright);

    bool plain = clip.is_upright && upright_box_is_plain(&clip.upright);
    struct box bounds =
        clip.is_upright ? upright_box_bounds(&clip.upright) : shape_bounds(shape, &clip.style);
    struct clip_level level = {clip_stack_cut(stack, bounds), clip.outer};
    if (!plain && !box_is_empty(level.bounds)) {
        level.shape = copy_shape(stack->budget, &clip, fault);
        if (!level.shape)
            return false;
    }
    stack->levels[++stack->depth] = level;
    return true;
}

void clip_stack_keep(struct clip_stack *stack, uint32_t depth)
{
    struct clip_shape *shape = clip_stack_shape(stack);
    stack->depth = depth;
    for (struct clip_shape *outer; shape != clip_stack_shape(stack); shape = outer) {
        outer = shape->outer;
        if (shape->needed) {
            shape->next_retired = stack->retired;
            stack->retired = shape;
        } else {
            budget_free(stack->budget, shape, shape->size);
        }
    }
}

void clip_stack_end_frame(struct clip_stack *stack)
{
    while (stack->retired) {
        struct clip_shape *shape = stack->retired;
        stack->retired = shape->next_retired;
        budget_free(stack->budget, shape, shape->size);
    }
    for (struct clip_shape *shape = clip_stack_shape(stack); shape; shape = shape->outer) {
        shape->mask = NULL;
        shape->needed = false;
    }
}

struct box clip_shape_interior(const struct clip_shape *shape, struct box box)
{
    for (; shape && !box_is_empty(box); shape = shape->outer) {
        if (shape->is_upright)
            box = upright_box_interior(&shape->upright, box);
        else
            box.x1 = box.x0;
    }
    return box;
}
