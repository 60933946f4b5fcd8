/* Who pays for memory. An account is a budget with a reference count, so it lasts for as long as
 * something is charged to it. They form this tree:
 *
 *   the daemon
 *     each user
 *       each of that user's clients
 *       all the layers that the user has kept
 */
#pragma once

#include "base/budget.h"

#include <sys/types.h>

struct account {
    struct budget budget;
    unsigned references;
    struct account *parent; /* NULL where the budget's parent is the daemon's */
    uid_t user;
    struct account *next, **link; /* in a list of the ledger, if it is looked up by user */
};

/* Set the first two fields; the rest starts as zeros. */
struct ledger {
    struct budget *daemon;
    size_t user_share; /* for each user but root and the daemon's own; 0 for no limit */
    struct account *users, *kept;
};

/* These return a new reference, or NULL. Only the daemon's own account has full use of its reserve.
 * Small clients share half of it, and a little more is open only to those with `control`. */
struct account *account_for_daemon(struct ledger *ledger, struct fault *fault);
struct account *account_for_client(struct ledger *ledger, uid_t user, size_t limit, bool control,
                                   struct fault *fault);
struct account *account_for_kept(struct ledger *ledger, uid_t user, size_t limit,
                                 struct fault *fault);

struct account *account_hold(struct account *account);

/* NULL is ignored. */
void account_release(struct account *account);
