#include "server/dispatch.h"

#include "base/log.h"
#include "server/client.h"
#include "server/draw.h"
#include "server/query.h"

_Static_assert((int)FAULT_INVALID == WIRE_CAUSE_INVALID && (int)FAULT_SYSTEM == WIRE_CAUSE_SYSTEM,
               "a fault's kind goes on the wire as it is");

#define NOT_HELLO "the first message must be the hello of the rasterd protocol"

static void greet(struct client *client, const struct wire_request *request)
{
    const struct server *server = client->server;
    if (request->opcode != WIRE_HELLO || request->hello.magic != WIRE_MAGIC ||
        request->hello.version == 0) {
        client_expel(client, WIRE_CAUSE_PROTOCOL, NOT_HELLO);
        return;
    }
    uint32_t features = (client->inbox.fd_count > 0 ? WIRE_FEATURE_FDS : 0) |
                        (client->control ? WIRE_FEATURE_CONTROL : 0) |
                        (server->restored ? WIRE_FEATURE_RESTORED : 0);
    inbox_drop_fd(&client->inbox);
    client->greeted = true;
    CLIENT_SEND(client, welcome, .version = WIRE_VERSION, .features = features,
                .memory_limit = server->settings->client_memory, .release = RASTERD_VERSION,
                .simd = simd_name(server->settings->display.simd));
    query_send_output(client);
}

static bool apply(struct client *client, const struct wire_request *request, uint32_t size,
                  struct fault *fault)
{
    struct frame *frame = &client->frame;
    if (request->opcode >= WIRE_IMAGE_CREATE)
        return draw_resource(client->painter, request, inbox_first_fd(&client->inbox), fault);
    if (!frame->refused && (frame->bytes += size) > WIRE_FRAME_MAX)
        frame_refuse(client, request->opcode,
                     &(struct fault){FAULT_LIMIT, "the frame is over the limit of 64 MiB"});
    if (request->opcode == WIRE_LAYER_KEEP && client->splash)
        return true; /* its layers end with the splash */
    if (request->opcode >= WIRE_CLEAR)
        return frame->refused || draw_command(client->painter, request, fault);
    if (request->opcode >= WIRE_COLOR)
        return draw_state(client->painter, request, fault);

    if (request->opcode == WIRE_HELLO)
        return fault_set(fault, FAULT_INVALID, "it came twice");
    if (request->opcode == WIRE_MARK)
        painter_set_mark(client->painter, frame->mark = request->mark.mark);
    else
        frame_discard(client);
    return true;
}

/* Every query starts with its serial, also one from a later version. */
static void refuse(struct client *client, const uint8_t *bytes, const struct fault *fault)
{
    struct wire_header header = wire_header_at(bytes);
    uint32_t serial;
    if (header.opcode < WIRE_FIRST_QUERY) {
        frame_refuse(client, header.opcode, fault);
    } else if (header.size == sizeof header) {
        client_expel(client, WIRE_CAUSE_PROTOCOL, "a query has no serial");
    } else {
        memcpy(&serial, bytes + sizeof header, sizeof serial);
        query_send_error(client, serial, header.opcode, client->frame.mark, fault);
    }
}

static void reject(struct client *client, const uint8_t *bytes, enum wire_read result,
                   const struct wire_problem *problem)
{
    uint16_t opcode = wire_header_at(bytes).opcode;
    struct fault fault;
    if (!client->greeted) {
        client_expel(client, WIRE_CAUSE_PROTOCOL, NOT_HELLO);
    } else if (result == WIRE_READ_BROKEN) {
        fault_set(&fault, FAULT_INVALID, "%s: %s", wire_request_name(opcode), problem->text);
        client_expel(client, WIRE_CAUSE_PROTOCOL, fault.text);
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

void dispatch_request(struct client *client, const uint8_t *bytes, uint32_t size)
{
    struct wire_request request;
    struct wire_problem problem;
    struct fault fault;
    enum wire_read result = wire_read_request(bytes, &request, &problem);
    if (result == WIRE_READ_OK && client->server->tracing)
        trace(client, &request);

    if (result != WIRE_READ_OK)
        reject(client, bytes, result, &problem);
    else if (!client->greeted)
        greet(client, &request);
    else if (request.opcode >= WIRE_FIRST_QUERY ? !query_answer(client, &request, &fault)
                                                : !apply(client, &request, size, &fault))
        refuse(client, bytes, &fault);

    if (request.opcode == WIRE_IMAGE_SHARE)
        inbox_drop_fd(&client->inbox);
}

void dispatch_unread(struct client *client, uint16_t opcode, bool skipped,
                     const struct fault *fault)
{
    if (!client->greeted)
        client_expel(client, WIRE_CAUSE_PROTOCOL, NOT_HELLO);
    else if (skipped && opcode < WIRE_FIRST_QUERY)
        frame_refuse(client, opcode, fault);
    else
        client_expel(client, WIRE_CAUSE_PROTOCOL, fault->text);
}
