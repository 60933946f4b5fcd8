#include "scene/record/display_list.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_OPS = 64,
    KEEP_ALWAYS = 256 * 1024,
    KEEP_WHILE_STEADY = 16 * 1024 * 1024,
};

void display_list_init(struct display_list *list, struct budget *budget)
{
    *list = (struct display_list){.arena.budget = budget};
    for (int i = 0; i < THREAD_POOL_MAX; i++)
        list->prepared[i].budget = budget;
}

static void reset(struct display_list *list, size_t keep)
{
    if (list->capacity * sizeof *list->ops > keep) {
        budget_free(list->arena.budget, list->ops, list->capacity * sizeof *list->ops);
        list->ops = NULL;
        list->capacity = 0;
    }
    arena_reset(&list->arena, keep);
    for (int i = 0; i < list->prepared_count; i++)
        arena_reset(&list->prepared[i], keep);
    list->count = 0;
    list->segments = list->last_segment = NULL;
    list->commands = 0;
    list->tagged = false;
}

void display_list_finish(struct display_list *list)
{
    reset(list, 0);
}

void display_list_reset(struct display_list *list, uint64_t cost)
{
    bool steady = cost / 2 < list->last_cost && list->last_cost / 2 < cost;
    list->last_cost = cost;
    reset(list, steady ? KEEP_WHILE_STEADY : KEEP_ALWAYS);
}

void display_list_unprepare(struct display_list *list)
{
    for (int i = 0; i < list->prepared_count; i++)
        arena_finish(&list->prepared[i]);
}

bool display_list_grow(struct display_list *list, struct fault *fault)
{
    struct budget *budget = list->arena.budget;
    if (list->capacity > INT32_MAX / 2 / sizeof *list->ops)
        return fault_set(fault, FAULT_LIMIT, "a frame holds at most %u shapes", list->capacity);
    /* Smaller steps let a frame use nearly all of its client's memory. */
    uint32_t more = list->capacity ? list->capacity : LEAST_OPS;
    while (!budget_take(budget, more * sizeof *list->ops, fault)) {
        if (more <= LEAST_OPS)
            return false;
        more /= 2;
    }
    struct op *ops = realloc(list->ops, (list->capacity + more) * sizeof *ops);
    if (!ops) {
        budget_give(budget, more * sizeof *ops);
        return fault_set(fault, FAULT_MEMORY, "out of memory for a frame of %u shapes",
                         list->count);
    }
    list->ops = ops;
    list->capacity += more;
    return true;
}

struct segment *display_list_add_segment(struct display_list *list, const char *name, uint32_t mark,
                                         struct fault *fault)
{
    size_t size = strlen(name) + 1;
    struct segment *segment = arena_alloc(&list->arena, sizeof *segment + size, fault);
    if (!segment)
        return NULL;
    *segment = (struct segment){.mark = mark, .first = list->count};
    segment->change.name = memcpy(segment + 1, name, size);
    display_list_close(list);
    *(list->last_segment ? &list->last_segment->next : &list->segments) = segment;
    list->last_segment = segment;
    return segment;
}
