#include "base/budget.h"

#include <stdlib.h>

static bool take_from_one(struct budget *budget, size_t bytes, size_t limit)
{
    size_t used = atomic_load(&budget->used);
    do {
        if (used > limit || bytes > limit - used)
            return false;
    } while (!atomic_compare_exchange_weak(&budget->used, &used, used + bytes));
    return true;
}

static size_t excess(size_t a, size_t b)
{
    return a > b ? a - b : 0;
}

bool budget_take(struct budget *budget, size_t bytes, struct fault *fault)
{
    struct budget *level = budget;
    size_t closed = 0; /* the part of the level's reserve that this charge may not use */
    for (; level; level = level->parent) {
        if (level != budget)
            closed = excess(level->reserve, excess(budget->overdraft, budget->used));
        if (!take_from_one(level, bytes, level->limit - closed))
            break;
    }
    if (!level)
        return true;
    for (struct budget *charged = budget; charged != level; charged = charged->parent)
        atomic_fetch_sub(&charged->used, bytes);
    return fault_set(fault, FAULT_LIMIT, "%zu KiB more would pass %s of %zu MiB%s",
                     bytes / 1024 + (bytes % 1024 != 0), level->name, level->limit >> 20,
                     closed ? ", less its reserve" : "");
}

struct budget *budget_take_or_reserve(struct budget *budget, struct budget *daemon, size_t bytes,
                                      struct fault *fault)
{
    if (budget_take(budget, bytes, fault))
        return budget;
    return bytes <= daemon->reserve && budget_take(daemon, bytes, fault) ? daemon : NULL;
}

void budget_give(struct budget *budget, size_t bytes)
{
    for (; budget; budget = budget->parent)
        atomic_fetch_sub(&budget->used, bytes);
}

void *budget_alloc(struct budget *budget, size_t bytes, struct fault *fault)
{
    if (!budget_take(budget, bytes, fault))
        return NULL;
    void *memory = malloc(bytes ? bytes : 1);
    if (!memory) {
        budget_give(budget, bytes);
        fault_set(fault, FAULT_MEMORY, "out of memory for %zu bytes", bytes);
    }
    return memory;
}

void budget_free(struct budget *budget, void *memory, size_t bytes)
{
    if (!memory)
        return;
    free(memory);
    budget_give(budget, bytes);
}
