/* A count of bytes with a limit. A client's budget has the daemon's as its parent, and a charge
 * must fit both. Any thread may take and give. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "base/fault.h"

struct budget {
    atomic_size_t used;
    size_t limit;
    struct budget *parent;
    const char *name; /* for refusals: "the client's memory limit" */
};

/* A NULL budget has no limit. A refusal charges nothing. */
bool budget_take(struct budget *budget, size_t bytes, struct fault *fault);
void budget_give(struct budget *budget, size_t bytes);

/* malloc and free with the charge. */
void *budget_alloc(struct budget *budget, size_t bytes, struct fault *fault);
void budget_free(struct budget *budget, void *memory, size_t bytes);
