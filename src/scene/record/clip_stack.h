/* A painter's shape clips, each of which narrows the one before. They outlast the frame. */
#pragma once

#include "scene/record/upright.h"

enum {
    CLIP_DEPTH_MAX = 64
};

struct clip_mask;

/* A clip that is more than a box of whole pixels. */
struct clip_shape {
    struct clip_shape *outer;
    struct shape shape;
    struct style style;
    bool is_upright;
    struct upright_box upright;
    uint32_t mark;

    /* For the frame that is being recorded: the latest mask that was made of it, and whether any
     * mask needs it. One that is needed is retired when it is lifted, and freed with the frame. */
    struct clip_mask *mask;
    bool needed;
    struct clip_shape *next_retired;

    size_t size;
    struct path path;
    struct vec points[]; /* the path's; its verbs follow */
};

/* Starts as all zeros but for the budget. */
struct clip_stack {
    struct budget *budget;
    uint32_t depth;
    struct clip_level {
        struct box bounds;        /* around all that this clip and those before it let through */
        struct clip_shape *shape; /* the innermost so far, or NULL */
    } levels[CLIP_DEPTH_MAX + 1]; /* the first stands for no clip */
    struct clip_shape *retired;
};

/* The shape is a filled rectangle or path. It is copied. */
bool clip_stack_push(struct clip_stack *stack, const struct shape *shape, const struct style *style,
                     uint32_t mark, struct fault *fault);

/* Lifts all but the first `depth` clips. */
void clip_stack_keep(struct clip_stack *stack, uint32_t depth);
void clip_stack_end_frame(struct clip_stack *stack);

static inline struct clip_shape *clip_stack_shape(const struct clip_stack *stack)
{
    return stack->levels[stack->depth].shape;
}

static inline struct box clip_stack_cut(const struct clip_stack *stack, struct box box)
{
    return stack->depth ? box_intersect(box, stack->levels[stack->depth].bounds) : box;
}

/* Narrows `box` to columns that are known, without drawing, to lie wholly inside the shape and all
 * those outside it. */
struct box clip_shape_interior(const struct clip_shape *shape, struct box box);
