/* The handshake, and the requests that begin and end frames. */
#include "handlers.h"

#include "server/client.h"

bool handle_hello(struct client *client, const struct wire_hello *m, struct fault *fault)
{
    const struct server *server = client->server;
    if (client->version)
        return fault_set(fault, FAULT_INVALID, "it came twice");
    client->version = m->version < WIRE_VERSION ? m->version : WIRE_VERSION;
    uint32_t features = (client->inbox.fd_count > 0 ? WIRE_FEATURE_FDS : 0) |
                        (client->control ? WIRE_FEATURE_CONTROL : 0) |
                        (server->restored ? WIRE_FEATURE_RESTORED : 0);
    if (server->settings->manual_clock && client->version >= 2)
        features |= WIRE_FEATURE_MANUAL_CLOCK;
    inbox_drop_fd(&client->inbox);
    CLIENT_SEND(client, welcome, .version = client->version, .features = features,
                .memory_limit = server->settings->client_memory, .release = RASTERD_VERSION,
                .simd = simd_name(server->settings->display.simd));
    outbox_send_output(client);
    return true;
}

bool handle_mark(struct client *client, const struct wire_mark *m, struct fault *fault)
{
    (void)fault;
    client->commit.mark = m->mark;
    painter_set_mark(client->painter, m->mark);
    return true;
}

bool handle_discard(struct client *client, struct fault *fault)
{
    (void)fault;
    commit_discard(client);
    return true;
}

bool handle_commit(struct client *client, const struct wire_commit *m, struct fault *fault)
{
    (void)fault;
    commit_start(client, m->serial);
    return true;
}

bool handle_sync(struct client *client, const struct wire_sync *m, struct fault *fault)
{
    (void)fault;
    (void)client;
    (void)m;
    return true;
}
