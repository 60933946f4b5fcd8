#include "base/account.h"

#include <stdint.h>
#include <unistd.h>

/* Takes over the reference to the parent. There are only as many accounts as clients and layers, so
 * they are not charged, and a client can connect when memory is full. */
static struct account *create(struct ledger *ledger, struct account *parent, struct budget budget,
                              struct fault *fault)
{
    struct account *account = budget_alloc(NULL, sizeof *account, fault);
    if (!account) {
        account_release(parent);
        return NULL;
    }
    budget.parent = parent ? &parent->budget : ledger->daemon;
    *account = (struct account){.budget = budget, .references = 1, .parent = parent};
    return account;
}

static struct account *find(struct account *list, uid_t user)
{
    while (list && list->user != user)
        list = list->next;
    return list ? account_hold(list) : NULL;
}

static struct account *add_to(struct account **list, struct account *account, uid_t user)
{
    if (!account)
        return NULL;
    account->user = user;
    account->next = *list;
    account->link = list;
    if (*list)
        (*list)->link = &account->next;
    *list = account;
    return account;
}

static struct account *account_for_user(struct ledger *ledger, uid_t user, struct fault *fault)
{
    struct account *account = find(ledger->users, user);
    if (account)
        return account;
    bool unlimited = ledger->user_share == 0 || user == 0 || user == geteuid();
    struct budget budget = {
        .limit = unlimited ? SIZE_MAX : ledger->user_share,
        .name = "the memory share for one user",
        .reserve = ledger->daemon->reserve / 2,
    };
    return add_to(&ledger->users, create(ledger, NULL, budget, fault), user);
}

struct account *account_for_daemon(struct ledger *ledger, struct fault *fault)
{
    struct budget budget = {.limit = SIZE_MAX, .overdraft = SIZE_MAX};
    return create(ledger, NULL, budget, fault);
}

struct account *account_for_client(struct ledger *ledger, uid_t user, size_t limit, bool control,
                                   struct fault *fault)
{
    struct account *parent = account_for_user(ledger, user, fault);
    struct budget budget = {
        .limit = limit,
        .name = "the client's memory limit",
        .overdraft = ledger->daemon->reserve / 2 + (control ? ledger->daemon->reserve / 32 : 0),
    };
    return parent ? create(ledger, parent, budget, fault) : NULL;
}

struct account *account_for_kept(struct ledger *ledger, uid_t user, size_t limit,
                                 struct fault *fault)
{
    struct account *account = find(ledger->kept, user);
    struct account *parent = account ? NULL : account_for_user(ledger, user, fault);
    struct budget budget = {.name = "the memory limit for a user's kept layers"};
    if (parent)
        account = add_to(&ledger->kept, create(ledger, parent, budget, fault), user);
    if (account) {
        account->budget.limit = limit;
        account->budget.overdraft = ledger->daemon->reserve / 2;
    }
    return account;
}

struct account *account_hold(struct account *account)
{
    account->references++;
    return account;
}

void account_release(struct account *account)
{
    while (account && --account->references == 0) {
        struct account *parent = account->parent;
        if (account->link) {
            *account->link = account->next;
            if (account->next)
                account->next->link = account->link;
        }
        budget_free(NULL, account, sizeof *account);
        account = parent;
    }
}
