#include "base/account.h"

struct account *account_create(struct budget *daemon, size_t limit, struct fault *fault)
{
    struct account *account = budget_alloc(daemon, sizeof *account, fault);
    if (!account)
        return NULL;
    *account = (struct account){
        .budget = {.limit = limit, .parent = daemon, .name = "the client's memory limit"},
        .holders = 1,
    };
    return account;
}

struct account *account_of_user(struct account **list, struct budget *daemon, uid_t user,
                                size_t limit, struct fault *fault)
{
    for (struct account *account = *list; account; account = account->next) {
        if (account->user == user) {
            account->budget.limit = limit;
            return account_hold(account);
        }
    }
    struct account *account = account_create(daemon, limit, fault);
    if (!account)
        return NULL;
    account->budget.name = "the memory limit for a user's kept layers";
    account->user = user;
    account->next = *list;
    account->link = list;
    if (*list)
        (*list)->link = &account->next;
    *list = account;
    return account;
}

struct account *account_hold(struct account *account)
{
    account->holders++;
    return account;
}

void account_release(struct account *account)
{
    if (!account || --account->holders > 0)
        return;
    if (account->link) {
        *account->link = account->next;
        if (account->next)
            account->next->link = account->link;
    }
    budget_free(account->budget.parent, account, sizeof *account);
}
