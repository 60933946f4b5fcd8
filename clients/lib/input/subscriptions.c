#include "input/subscriptions.h"

#include <stdlib.h>

#include "screen.h"

struct subscription {
    struct subscription *next;
    unsigned interest;
    char layer[];
};

/* Takes over a subscription, which replaces any to the same layer. One with no interest only
 * removes the old one. */
static void subscriptions_store(struct subscriptions *subscriptions,
                                struct subscription *subscription)
{
    struct subscription **link = &subscriptions->first;
    while (*link && strcmp((*link)->layer, subscription->layer) != 0)
        link = &(*link)->next;
    struct subscription *old = *link;
    subscription->next = old ? old->next : NULL;
    *link = subscription->interest ? subscription : subscription->next;
    if (!subscription->interest)
        free(subscription);
    free(old);
}

int rd_subscribe(rd_screen *screen, const char *layer, unsigned interest)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    layer = layer ? layer : "";
    size_t size = strlen(layer) + 1;
    struct subscription *subscription = malloc(sizeof *subscription + size);
    if (!subscription)
        return screen_fail(screen, RD_ERROR_MEMORY, "out of memory");
    subscription->interest = interest;
    memcpy(subscription->layer, layer, size);

    struct wire_subscribe query = {query_begin(screen), interest, layer};
    int status = query.serial ? query_finish(screen, wire_put_subscribe(&screen->link.out, &query))
                              : screen_status(screen);
    /* Without a connection, the subscription is kept and sent when the daemon is back. */
    if (status == RD_OK || status == RD_ERROR_CONNECTION)
        subscriptions_store(&screen->subscriptions, subscription);
    else
        free(subscription);
    return status;
}

int rd_focus(rd_screen *screen)
{
    struct wire_focus query = {query_begin(screen)};
    if (!query.serial)
        return screen_status(screen);
    int status = query_finish(screen, wire_put_focus(&screen->link.out, &query));
    screen->subscriptions.wants_focus = status == RD_OK;
    return status;
}

bool subscriptions_queue_all(const struct subscriptions *subscriptions, struct wire_buffer *out)
{
    /* No call waits for this serial, so the replies are ignored. */
    const uint32_t serial = SERIAL_QUERY;
    for (const struct subscription *each = subscriptions->first; each; each = each->next) {
        struct wire_subscribe query = {serial, each->interest, each->layer};
        if (wire_put_subscribe(out, &query) == WIRE_PUT_NO_MEMORY)
            return false;
    }
    if (subscriptions->watches &&
        wire_put_watch(out, &(struct wire_watch){serial, true}) != WIRE_PUT_OK)
        return false;
    return !subscriptions->wants_focus ||
           wire_put_focus(out, &(struct wire_focus){serial}) == WIRE_PUT_OK;
}

void subscriptions_finish(struct subscriptions *subscriptions)
{
    for (struct subscription *each = subscriptions->first, *next; each; each = next) {
        next = each->next;
        free(each);
    }
}
