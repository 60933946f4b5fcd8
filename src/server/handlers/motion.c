/* Requests about time and motion that are not part of a frame. */
#include "handlers.h"

#include "server/client.h"

bool handle_settle(struct client *client, const struct wire_settle *m, struct fault *fault)
{
    return animator_settle(client, m->serial, fault);
}

bool handle_advance_clock(struct client *client, const struct wire_advance_clock *m,
                          struct fault *fault)
{
    return animator_advance_clock(client->server, m->seconds, fault);
}
