/* A budget that lasts for as long as something is charged to it: a painter's, or the one for all
 * the layers that a user has kept. */
#pragma once

#include "base/budget.h"

#include <sys/types.h>

struct account {
    struct budget budget;
    unsigned holders;
    uid_t user;
    struct account *next, **link; /* in the list of users' accounts, if it is one */
};

/* These return an account that the caller holds. */
struct account *account_create(struct budget *daemon, size_t limit, struct fault *fault);
struct account *account_of_user(struct account **list, struct budget *daemon, uid_t user,
                                size_t limit, struct fault *fault);
struct account *account_hold(struct account *account);

/* NULL is ignored. */
void account_release(struct account *account);
