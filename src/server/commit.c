#include "server/commit.h"

#include "server/client.h"

void commit_refuse(struct client *client, uint16_t opcode, const struct fault *fault)
{
    struct commit_state *commit = &client->commit;
    if (commit->refused)
        return;
    commit->refused = true;
    commit->refused_opcode = opcode;
    commit->refusal = (struct refusal){*fault, commit->mark};
    painter_discard(client->painter);
}

void commit_discard(struct client *client)
{
    client->commit.refused = false;
    client->commit.bytes = 0;
    painter_discard(client->painter);
}

static void report_refusal(struct client *client, uint16_t opcode, const struct refusal *refusal)
{
    client->server->frames_refused++;
    outbox_send_error(client, client->commit.serial, opcode, refusal->mark, &refusal->fault);
}

static void wait_until_shown(struct client *client)
{
    struct commit_state *commit = &client->commit;
    /* A "shown" event covers all earlier frames too, so when the list is full the newest frame can
     * replace the last entry. */
    if (commit->unshown_count < COMMIT_UNSHOWN_MAX)
        commit->unshown_count++;
    commit->unshown[commit->unshown_count - 1].ticket = server_request_frame(client->server);
    commit->unshown[commit->unshown_count - 1].serial = commit->serial;
}

static void conclude(struct client *client, const struct refusal *refusal)
{
    splash_note_frame(client, refusal == NULL);
    if (refusal)
        report_refusal(client, WIRE_COMMIT, refusal);
    else
        wait_until_shown(client);
}

void commit_start(struct client *client, uint32_t serial)
{
    struct commit_state *commit = &client->commit;
    commit->serial = serial;
    if (commit->refused) {
        report_refusal(client, commit->refused_opcode, &commit->refusal);
        commit_discard(client);
        return;
    }
    commit->bytes = 0;
    enum commit_result result = painter_commit(client->painter, &commit->refusal);
    commit->pending = result == COMMIT_RUNNING;
    if (!commit->pending)
        conclude(client, result == COMMIT_REFUSED ? &commit->refusal : NULL);
}

void commit_finished(void *data, const struct refusal *refusal)
{
    struct client *client = data;
    client->commit.pending = false;
    conclude(client, refusal);
    client_wake(client);
}

bool commit_report_shown(struct client *client, uint64_t time)
{
    struct commit_state *commit = &client->commit;
    int count = 0;
    while (count < commit->unshown_count &&
           commit->unshown[count].ticket <= client->server->shown_ticket)
        count++;
    if (count == 0)
        return false;
    CLIENT_SEND(client, shown, .serial = commit->unshown[count - 1].serial, .time = time);
    commit->unshown_count -= count;
    memmove(commit->unshown, commit->unshown + count,
            (size_t)commit->unshown_count * sizeof *commit->unshown);
    return true;
}
