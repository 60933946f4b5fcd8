/* Memory that is handed out in order and taken back all at once. A reset keeps the blocks, so a
 * client that draws similar frames causes no allocation. Only one thread may use it at a time. */
#pragma once

#include "base/budget.h"

struct arena_block;

/* Starts as all zeros but for the budget, which may be NULL. */
struct arena {
    char *next, *end;
    struct arena_block *used, *spare;
    struct budget *budget;
};

void *arena_grow(struct arena *arena, size_t bytes, struct fault *fault);

/* Aligned to 8 bytes and not cleared. */
static inline void *arena_alloc(struct arena *arena, size_t bytes, struct fault *fault)
{
    if (bytes >= (size_t)(arena->end - arena->next))
        return arena_grow(arena, bytes, fault);
    void *memory = arena->next;
    arena->next += (bytes + 7) & ~(size_t)7;
    return memory;
}

/* Takes back everything, and frees the blocks that come to more than `keep` bytes. */
void arena_reset(struct arena *arena, size_t keep);

static inline void arena_finish(struct arena *arena)
{
    arena_reset(arena, 0);
}
