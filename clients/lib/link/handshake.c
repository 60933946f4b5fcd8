#include "link/handshake.h"

#include "util/copy_text.h"

bool handshake_queue_hello(struct link *link)
{
    struct wire_hello hello = {WIRE_MAGIC, WIRE_VERSION, WIRE_FEATURE_FDS};
    return wire_put_hello(&link->out, &hello) == WIRE_PUT_OK;
}

static void handshake_welcome(struct link *link, const struct wire_welcome *welcome)
{
    if (link->state != LINK_AWAITING_WELCOME || welcome->version == 0 ||
        welcome->version > WIRE_VERSION) {
        failure_set(&link->failure, RD_ERROR_PROTOCOL,
                    "rasterd at %s speaks protocol %u, and this library %d", link_path(link),
                    welcome->version, WIRE_VERSION);
        link_drop(link);
        return;
    }
    link->state = LINK_AWAITING_OUTPUT;
    link->peer.version = welcome->version;
    link->peer.features = welcome->features;
    link->peer.memory_limit = welcome->memory_limit;
    COPY_TEXT(link->peer.release, welcome->release);
    COPY_TEXT(link->peer.simd, welcome->simd);
}

static void handshake_fatal(struct link *link, const struct wire_fatal *fatal)
{
    /* Once the link was up, every cause is RD_ERROR_CONNECTION: it tells the program to redraw. */
    int status = link_is_up(link) ? RD_ERROR_CONNECTION : failure_status_of_cause(fatal->cause);
    failure_set(&link->failure, status, "rasterd closed the connection: %s", fatal->reason);
    link_drop(link);
}

void handshake_receive(struct link *link, const struct wire_event *message)
{
    if (message->opcode == WIRE_WELCOME) {
        handshake_welcome(link, &message->welcome);
    } else if (message->opcode == WIRE_FATAL) {
        handshake_fatal(link, &message->fatal);
    } else if (message->opcode != WIRE_OUTPUT) {
        link->listener->message(link->owner, message);
    } else if (message->output.output == 0 && link->state != LINK_AWAITING_WELCOME) {
        link->listener->message(link->owner, message);
        link->state = LINK_UP;
    }
}
