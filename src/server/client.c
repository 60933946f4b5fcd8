#include "server/client.h"

void client_wake(struct client *client)
{
    struct server *server = client->server;
    if (client->woken)
        return;
    client->woken = true;
    client->next_woken = server->woken;
    server->woken = client;
    if (!server->update_woken.armed)
        loop_arm(&server->loop, &server->update_woken, 0);
}

void client_end(struct client *client)
{
    client->ended = true;
    client_wake(client);
}

bool client_check_control(const struct client *client, const char *action, struct fault *fault)
{
    const char *group = client->server->settings->control_group;
    if (client->control)
        return true;
    if (group)
        return fault_set(fault, FAULT_DENIED, "%s is for root, the daemon's user and the group %s",
                         action, group);
    return fault_set(fault, FAULT_DENIED,
                     "%s is for root and the daemon's user; control-group can name more", action);
}
