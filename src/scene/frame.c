#include "scene/frame.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_OPS = 64,
    KEEP_ALWAYS = 256 * 1024,
    KEEP_WHILE_STEADY = 16 * 1024 * 1024,
};

void frame_init(struct frame *frame, struct budget *budget)
{
    *frame = (struct frame){.arena.budget = budget};
    for (int i = 0; i < CREW_MAX; i++)
        frame->prepared[i].budget = budget;
}

static void reset(struct frame *frame, size_t keep)
{
    if (frame->capacity * sizeof *frame->ops > keep) {
        budget_free(frame->arena.budget, frame->ops, frame->capacity * sizeof *frame->ops);
        frame->ops = NULL;
        frame->capacity = 0;
    }
    arena_reset(&frame->arena, keep);
    for (int i = 0; i < frame->prepared_count; i++)
        arena_reset(&frame->prepared[i], keep);
    frame->count = 0;
    frame->steps = frame->last_step = NULL;
    frame->commands = 0;
    frame->tagged = false;
}

void frame_finish(struct frame *frame)
{
    reset(frame, 0);
}

void frame_reset(struct frame *frame, uint64_t cost)
{
    bool steady = cost / 2 < frame->last_cost && frame->last_cost / 2 < cost;
    frame->last_cost = cost;
    reset(frame, steady ? KEEP_WHILE_STEADY : KEEP_ALWAYS);
}

bool frame_grow(struct frame *frame, struct fault *fault)
{
    struct budget *budget = frame->arena.budget;
    if (frame->capacity > INT32_MAX / 2 / sizeof *frame->ops)
        return fault_set(fault, FAULT_LIMIT, "a frame holds at most %u shapes", frame->capacity);
    /* Smaller steps let a frame use nearly all of its client's memory. */
    uint32_t more = frame->capacity ? frame->capacity : LEAST_OPS;
    while (!budget_take(budget, more * sizeof *frame->ops, fault)) {
        if (more <= LEAST_OPS)
            return false;
        more /= 2;
    }
    struct op *ops = realloc(frame->ops, (frame->capacity + more) * sizeof *ops);
    if (!ops) {
        budget_give(budget, more * sizeof *ops);
        return fault_set(fault, FAULT_MEMORY, "out of memory for a frame of %u shapes",
                         frame->count);
    }
    frame->ops = ops;
    frame->capacity += more;
    return true;
}

struct step *frame_add_step(struct frame *frame, const char *name, uint32_t mark,
                            struct fault *fault)
{
    size_t size = strlen(name) + 1;
    struct step *step = arena_alloc(&frame->arena, sizeof *step + size, fault);
    if (!step)
        return NULL;
    *step = (struct step){.mark = mark, .first = frame->count};
    step->change.name = memcpy(step + 1, name, size);
    frame_close(frame);
    *(frame->last_step ? &frame->last_step->next : &frame->steps) = step;
    frame->last_step = step;
    return step;
}
