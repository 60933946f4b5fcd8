#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>

enum {
    BLOCK_BYTES = 64 * 1024
};

struct arena_block {
    struct arena_block *next;
    size_t size;
    alignas(8) char bytes[];
};

static struct arena_block *take_spare(struct arena *arena, size_t bytes)
{
    for (struct arena_block **link = &arena->spare; *link; link = &(*link)->next) {
        struct arena_block *block = *link;
        if (block->size >= bytes) {
            *link = block->next;
            return block;
        }
    }
    return NULL;
}

void *arena_grow(struct arena *arena, size_t bytes, struct fault *fault)
{
    if (bytes > SIZE_MAX / 2) {
        fault_set(fault, FAULT_MEMORY, "out of memory for %zu bytes", bytes);
        return NULL;
    }
    bytes = (bytes + 7) & ~(size_t)7;
    struct arena_block *block = take_spare(arena, bytes);
    if (!block) {
        size_t size = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        block = budget_alloc(arena->budget, sizeof *block + size, fault);
        if (!block)
            return NULL;
        block->size = size;
    }
    block->next = arena->used;
    arena->used = block;
    arena->next = block->bytes + bytes;
    arena->end = block->bytes + block->size;
    return block->bytes;
}

void arena_reset(struct arena *arena, size_t keep)
{
    struct arena_block *lists[] = {arena->used, arena->spare};
    *arena = (struct arena){.budget = arena->budget};
    for (int i = 0; i < 2; i++) {
        for (struct arena_block *block = lists[i], *next; block; block = next) {
            next = block->next;
            if (block->size > keep) {
                budget_free(arena->budget, block, sizeof *block + block->size);
                continue;
            }
            keep -= block->size;
            block->next = arena->spare;
            arena->spare = block;
        }
    }
}
