#include "server/dispatch.h"

#include "base/log.h"
#include "handlers.h"
#include "server/client.h"

_Static_assert((int)FAULT_INVALID == WIRE_CAUSE_INVALID && (int)FAULT_SYSTEM == WIRE_CAUSE_SYSTEM,
               "a fault's kind goes on the wire as it is");

#define NOT_HELLO "the first message must be the hello of the rasterd protocol"

/* This also serves unknown requests: the protocol fixes which opcodes are queries, and that every
 * query starts with its serial. */
static void refuse(struct client *client, const uint8_t *bytes, const struct fault *fault)
{
    struct wire_header header = wire_header_at(bytes);
    uint32_t serial;
    if (header.opcode < WIRE_FIRST_QUERY) {
        commit_refuse(client, header.opcode, fault);
    } else if (header.size == sizeof header) {
        outbox_send_fatal(client, WIRE_CAUSE_PROTOCOL, "a query has no serial");
    } else {
        memcpy(&serial, bytes + sizeof header, sizeof serial);
        outbox_send_error(client, serial, header.opcode, client->commit.mark, fault);
    }
}

static void reject(struct client *client, const uint8_t *bytes, enum wire_read result,
                   const struct wire_problem *problem)
{
    uint16_t opcode = wire_header_at(bytes).opcode;
    struct fault fault;
    if (!client->version) {
        outbox_send_fatal(client, WIRE_CAUSE_PROTOCOL, NOT_HELLO);
    } else if (result == WIRE_READ_BROKEN) {
        fault_set(&fault, FAULT_INVALID, "%s: %s", wire_request_name(opcode), problem->text);
        outbox_send_fatal(client, WIRE_CAUSE_PROTOCOL, fault.text);
    } else if (result == WIRE_READ_UNKNOWN) {
        fault_set(&fault, FAULT_UNSUPPORTED, "rasterd " RASTERD_VERSION " has no request %#x",
                  opcode);
        refuse(client, bytes, &fault);
    } else {
        fault_set(&fault, problem->over_limit ? FAULT_LIMIT : FAULT_INVALID, "%s", problem->text);
        refuse(client, bytes, &fault);
    }
}

static void trace(const struct client *client, const struct wire_request *request)
{
    struct wire_trace line;
    wire_trace_request(request, &line);
    log_info("pid %d -> %s", client->peer.pid, line.text);
}

static bool is_greeting(const struct wire_request *request)
{
    return request->opcode == WIRE_HELLO && request->hello.magic == WIRE_MAGIC &&
           request->hello.version > 0;
}

static bool is_recorded(const struct request_handler *handler)
{
    return handler->effect == REQUEST_STATE || handler->effect == REQUEST_DRAW;
}

static bool run_handler(struct client *client, const struct request_handler *handler,
                        const struct wire_request *request, uint32_t size, struct fault *fault)
{
    struct commit_state *commit = &client->commit;
    if (is_recorded(handler)) {
        if (!commit->refused && (commit->bytes += size) > WIRE_FRAME_MAX)
            commit_refuse(client, request->opcode,
                          &(struct fault){FAULT_LIMIT, "the frame is over the limit of 64 MiB"});
        return (commit->refused && handler->effect == REQUEST_DRAW) ||
               handler->handle(client, request, fault);
    }
    if (handler->effect != REQUEST_IMMEDIATE)
        animator_catch_up(client->server);
    bool handled = (!handler->control || client_check_control(client, handler->control, fault)) &&
                   handler->handle(client, request, fault);
    if (handled && handler->effect == REQUEST_QUERY)
        CLIENT_SEND(client, done, .serial = request->sync.serial);
    return handled;
}

bool dispatch_request(struct client *client, const uint8_t *bytes, uint32_t size)
{
    struct wire_request request;
    struct wire_problem problem;
    struct fault fault;
    enum wire_read result = wire_read_request(bytes, &request, &problem);
    if (result == WIRE_READ_UNKNOWN) {
        reject(client, bytes, result, &problem);
        return false;
    }
    if (result == WIRE_READ_OK && client->server->tracing)
        trace(client, &request);

    const struct request_handler *handler = &request_handlers[request.opcode];
    if (result != WIRE_READ_OK)
        reject(client, bytes, result, &problem);
    else if (!client->version && !is_greeting(&request))
        outbox_send_fatal(client, WIRE_CAUSE_PROTOCOL, NOT_HELLO);
    else if (!run_handler(client, handler, &request, size, &fault))
        refuse(client, bytes, &fault);

    if (handler->takes_fd)
        inbox_drop_fd(&client->inbox);
    return is_recorded(handler);
}

void dispatch_unread(struct client *client, uint16_t opcode, bool skipped,
                     const struct fault *fault)
{
    if (!client->version)
        outbox_send_fatal(client, WIRE_CAUSE_PROTOCOL, NOT_HELLO);
    else if (skipped && opcode < WIRE_FIRST_QUERY)
        commit_refuse(client, opcode, fault);
    else
        outbox_send_fatal(client, WIRE_CAUSE_PROTOCOL, fault->text);
}
