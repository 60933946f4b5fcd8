#include "server/frame.h"

#include "server/client.h"
#include "server/query.h"

void frame_refuse(struct client *client, uint16_t opcode, const struct fault *fault)
{
    struct frame *frame = &client->frame;
    if (frame->refused)
        return;
    frame->refused = true;
    frame->refused_opcode = opcode;
    frame->refusal = (struct refusal){*fault, frame->mark};
    painter_discard(client->painter);
}

void frame_discard(struct client *client)
{
    client->frame.refused = false;
    client->frame.bytes = 0;
    painter_discard(client->painter);
}

static void report_refusal(struct client *client, uint16_t opcode, const struct refusal *refusal)
{
    client->server->frames_refused++;
    query_send_error(client, client->frame.serial, opcode, refusal->mark, &refusal->fault);
}

static void await_showing(struct client *client)
{
    static const struct region nothing;
    struct server *server = client->server;
    struct frame *frame = &client->frame;
    /* "shown" speaks for all earlier frames too, so in a full queue the newest takes the last
     * place. */
    if (frame->unshown_count < FRAME_UNSHOWN)
        frame->unshown_count++;
    server->ticket = display_show(server->display, &nothing);
    frame->unshown[frame->unshown_count - 1].ticket = server->ticket;
    frame->unshown[frame->unshown_count - 1].serial = frame->serial;
}

void frame_commit(struct client *client, uint32_t serial)
{
    struct frame *frame = &client->frame;
    frame->serial = serial;
    if (frame->refused) {
        report_refusal(client, frame->refused_opcode, &frame->refusal);
        frame_discard(client);
        return;
    }
    frame->bytes = 0;
    splash_note_commit(client);
    switch (painter_commit(client->painter, &frame->refusal)) {
    case COMMIT_APPLIED:
        await_showing(client);
        break;
    case COMMIT_REFUSED:
        report_refusal(client, WIRE_COMMIT, &frame->refusal);
        break;
    case COMMIT_RUNNING:
        frame->running = true;
        break;
    }
}

void frame_note_finished(void *data, const struct refusal *refusal)
{
    struct client *client = data;
    client->frame.running = false;
    if (refusal)
        report_refusal(client, WIRE_COMMIT, refusal);
    else
        await_showing(client);
    client_wake(client);
}

static void photograph_if_shown(struct client *client)
{
    struct frame *frame = &client->frame;
    if (!frame->photographing || frame->photograph_ticket > client->server->shown_ticket)
        return;
    frame->photographing = false;
    query_send_screenshot(client, frame->serial);
}

void frame_photograph(struct client *client, uint32_t serial)
{
    struct frame *frame = &client->frame;
    frame->photographing = true;
    frame->serial = serial;
    frame->photograph_ticket = client->server->ticket;
    photograph_if_shown(client);
}

void frame_note_shown(struct client *client, uint64_t time)
{
    struct frame *frame = &client->frame;
    int count = 0;
    while (count < frame->unshown_count &&
           frame->unshown[count].ticket <= client->server->shown_ticket)
        count++;
    if (count > 0) {
        CLIENT_SEND(client, shown, .serial = frame->unshown[count - 1].serial, .time = time);
        frame->unshown_count -= count;
        memmove(frame->unshown, frame->unshown + count,
                (size_t)frame->unshown_count * sizeof *frame->unshown);
    }
    photograph_if_shown(client);
}
