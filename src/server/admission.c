#include "server/admission.h"

enum {
    SPARE_CONNECTIONS = 16
};

struct census {
    int regular, spare;
    int of_user, of_process;
    struct client *oldest_spare;
};

static struct census count_connections(const struct client *newcomer)
{
    struct census census = {0};
    for (struct client *client = newcomer->server->clients; client; client = client->next) {
        if (client->ended)
            continue;
        census.regular += !client->spare;
        census.spare += client->spare;
        census.of_user += client->peer.uid == newcomer->peer.uid;
        /* The pid is 0 for a process outside the daemon's pid namespace. */
        census.of_process += client->peer.pid != 0 && client->peer.pid == newcomer->peer.pid;
        if (client->spare)
            census.oldest_spare = client;
    }
    return census;
}

static bool has_regular_room(const struct client *client, const struct census *census,
                             struct fault *fault)
{
    int most = client->server->settings->max_clients;
    int user_share = most - most / 8, process_share = most - most / 4;
    if (census->regular >= most)
        return fault_set(fault, FAULT_LIMIT, "the daemon has its limit of %d clients", most);
    if (!client->control && census->of_process >= process_share)
        return fault_set(fault, FAULT_LIMIT,
                         "this process has %d connections, its share of the limit of %d clients",
                         census->of_process, most);
    if (!client->control && census->of_user >= user_share)
        return fault_set(fault, FAULT_LIMIT,
                         "this user has %d connections, its share of the limit of %d clients",
                         census->of_user, most);
    return true;
}

bool admission_check(struct client *client, struct fault *fault)
{
    struct census census = count_connections(client);
    if (has_regular_room(client, &census, fault))
        return true;
    if (client->control ? census.of_process > 0 : census.of_user > 0)
        return false;
    if (census.spare == SPARE_CONNECTIONS) {
        if (!client->control)
            return false;
        outbox_send_fatal(census.oldest_spare, WIRE_CAUSE_LIMIT,
                          "the daemon is past its limit of clients, and a control client needs "
                          "this place");
    }
    client->spare = true;
    return true;
}
