/* A count of bytes with a limit. Budgets form a tree (a client, its user, the daemon), and a charge
 * must fit every level. Any thread may take and give. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "base/fault.h"

struct budget {
    atomic_size_t used;
    size_t limit;
    struct budget *parent;
    const char *name; /* for refusals: "the client's memory limit" */

    /* The last `reserve` bytes of the limit are for charges made to this budget directly. */
    size_t reserve;
    /* An exception, so that small clients still work when large ones have taken everything: this
     * budget may use that much of each reserve above it, less what it holds itself. So no client
     * takes more than half of what it finds there. */
    size_t overdraft;
};

/* A NULL budget has no limit. A refusal charges nothing. */
bool budget_take(struct budget *budget, size_t bytes, struct fault *fault);
/* For memory that the daemon needs on a client's behalf. If `budget` has no room, a charge that is
 * no larger than the reserve of `daemon` goes there. Returns the budget that was charged, or NULL.
 */
struct budget *budget_take_or_reserve(struct budget *budget, struct budget *daemon, size_t bytes,
                                      struct fault *fault);
void budget_give(struct budget *budget, size_t bytes);

/* malloc and free with the charge. */
void *budget_alloc(struct budget *budget, size_t bytes, struct fault *fault);
void budget_free(struct budget *budget, void *memory, size_t bytes);
