#include "server/outbox.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>

#include "base/log.h"
#include "server/client.h"
#include "utf8.h"

enum {
    FULL_BYTES = 64 * 1024,
    INPUT_BYTES = 1024 * 1024, /* some 10,000 presses or 20,000 keys */
    WRITE_BYTES = 1024 * 1024, /* in one turn */
};

static void trace_new_events(struct client *client)
{
    struct outbox *outbox = &client->outbox;
    while (outbox->traced < wire_buffer_size(&outbox->bytes)) {
        const uint8_t *bytes = outbox->bytes.data + outbox->bytes.start + outbox->traced;
        struct wire_event event;
        struct wire_problem problem;
        struct wire_trace trace;
        if (wire_read_event(bytes, &event, &problem) == WIRE_READ_OK) {
            wire_trace_event(&event, &trace);
            log_info("pid %d <- %s", client->peer.pid, trace.text);
        }
        outbox->traced += wire_header_at(bytes).size;
    }
}

void outbox_queued(struct client *client, enum wire_put result)
{
    if (client->server->tracing)
        trace_new_events(client);
    if (result != WIRE_PUT_OK && !client->ended) {
        log_warning("out of memory for an event: ending the connection of pid %d",
                    client->peer.pid);
        client_end(client);
    }
    client_wake(client);
}

void outbox_send_fatal(struct client *client, enum wire_cause cause, const char *reason)
{
    log_warning("ending the connection of pid %d: %s", client->peer.pid, reason);
    CLIENT_SEND(client, fatal, .cause = cause, .reason = reason);
    client_end(client);
}

/* A long reason may have been cut in the middle of a character, and a path need not be UTF-8. */
static const char *as_utf8(char *to, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    memcpy(to, text, length);
    to[length] = '\0';
    uint32_t code;
    for (size_t at = 0; at < length;) {
        size_t step = utf8_decode(to + at, length - at, &code);
        if (step == 0)
            to[at++] = '?';
        at += step;
    }
    return to;
}

void outbox_send_error(struct client *client, uint32_t serial, uint16_t opcode, uint32_t mark,
                       const struct fault *fault)
{
    char reason[sizeof fault->text];
    CLIENT_SEND(client, error, .serial = serial, .cause = fault->kind, .opcode = opcode,
                .mark = mark, .reason = as_utf8(reason, sizeof reason, fault->text));
}

void outbox_send_output(struct client *client)
{
    const struct display_info *info = display_info(client->server->display);
    char device[512], connector[WIRE_NAME_MAX + 1];
    CLIENT_SEND(
        client, output, .width = info->width, .height = info->height, .rotation = info->rotate,
        .millihertz = info->millihertz, .connected = info->connected,
        .foreground = info->foreground, .powered = info->powered, .brightness = info->brightness,
        .backend = info->backend, .device = as_utf8(device, sizeof device, info->device),
        .connector = as_utf8(connector, sizeof connector, info->connector), .format = info->format);
}

void outbox_send_output_info(struct client *client, uint32_t serial, int index)
{
    struct output_info output = display_output(client->server->display, index);
    const struct display_info *panel = output.panel;
    struct box box = output.box, view = output.view;
    char name[WIRE_NAME_MAX + 1], device[512];
    CLIENT_SEND(client, output_info, .serial = serial, .output = index + 1, .x = box.x0,
                .y = box.y0, .width = box.x1 - box.x0, .height = box.y1 - box.y0,
                .panel_width = panel->width, .panel_height = panel->height, .view_x = view.x0,
                .view_y = view.y0, .view_width = view.x1 - view.x0,
                .view_height = view.y1 - view.y0, .rotation = panel->rotate,
                .millihertz = panel->millihertz, .connected = panel->connected,
                .powered = panel->powered, .paces = output.paces, .brightness = panel->brightness,
                .name = as_utf8(name, sizeof name, output.name), .backend = panel->backend,
                .device = as_utf8(device, sizeof device, panel->device), .format = panel->format);
}

void outbox_note_output_changed(struct client *client)
{
    client->outbox.output_changed = client->outbox.blocked;
    if (client->outbox.blocked)
        return;
    if (client->version >= 2 && client->server->settings->display.output_count > 0)
        outbox_queued(client, wire_put_outputs_changed(&client->outbox.bytes));
    outbox_send_output(client);
}

static bool input_fits(struct outbox *outbox)
{
    if (outbox->input_bytes > wire_buffer_size(&outbox->bytes))
        outbox->input_bytes = wire_buffer_size(&outbox->bytes);
    return outbox->lost == 0 && outbox->input_bytes < INPUT_BYTES;
}

static void count_lost(struct outbox *outbox)
{
    if (outbox->lost < UINT32_MAX)
        outbox->lost++;
}

/* outbox_queued for input, which was put when the outbox had the size `before`. */
static void count_as_input(struct client *client, size_t before, enum wire_put result)
{
    outbox_queued(client, result);
    client->outbox.input_bytes += wire_buffer_size(&client->outbox.bytes) - before;
}

static void put_pointer(struct client *client, const struct pointer_event *event)
{
    struct outbox *outbox = &client->outbox;
    if (!input_fits(outbox)) {
        if (event->pointer.action != WIRE_ACTION_MOVE)
            count_lost(outbox);
        return;
    }
    size_t before = wire_buffer_size(&outbox->bytes);
    if (event->travel.distance > 0 && client->version >= 2)
        outbox_queued(client, wire_put_travel(&outbox->bytes, &event->travel));
    if (event->origin.device && client->version >= 2)
        outbox_queued(client, wire_put_origin(&outbox->bytes, &event->origin));
    count_as_input(client, before, wire_put_pointer(&outbox->bytes, &event->pointer));
}

static void release_scroll(struct client *client)
{
    struct outbox *outbox = &client->outbox;
    struct held_scroll *held = &outbox->scroll;
    struct wire_scroll event = {held->scroll.x, held->scroll.y, held->layer};
    size_t before = wire_buffer_size(&outbox->bytes);
    if (*held->layer && input_fits(outbox))
        count_as_input(client, before, wire_put_scroll(&outbox->bytes, &event));
    *held->layer = '\0';
}

static void release_moves(struct client *client)
{
    release_scroll(client);
    for (int i = 0; i < client->outbox.move_count; i++)
        put_pointer(client, &client->outbox.moves[i].event);
    client->outbox.move_count = 0;
}

static const char *copy_name(char to[SCENE_NAME_MAX + 1], const char *name)
{
    (void)snprintf(to, SCENE_NAME_MAX + 1, "%s", name);
    return to;
}

static bool hold_move(struct outbox *outbox, const struct pointer_event *event)
{
    const struct wire_pointer *pointer = &event->pointer;
    int slot = 0;
    while (slot < outbox->move_count && outbox->moves[slot].event.pointer.id != pointer->id)
        slot++;
    if (slot == OUTBOX_MOVES)
        return false;
    outbox->move_count += slot == outbox->move_count;
    struct held_move *held = &outbox->moves[slot];
    held->event = *event;
    held->event.pointer.layer = copy_name(held->layer, pointer->layer);
    held->event.pointer.tag = copy_name(held->tag, pointer->tag);
    held->event.pointer.down_tag = copy_name(held->down_tag, pointer->down_tag);
    return true;
}

void outbox_send_pointer(struct client *client, const struct pointer_event *event)
{
    if (event->pointer.action == WIRE_ACTION_MOVE && client->outbox.blocked &&
        hold_move(&client->outbox, event))
        return;
    release_moves(client);
    put_pointer(client, event);
}

static void put_focus(struct client *client)
{
    bool focused = client->server->router.focus == client;
    if (focused != client->outbox.told_focused)
        CLIENT_SEND(client, focus_change, .focused = focused);
    client->outbox.told_focused = focused;
}

void outbox_send_focus(struct client *client)
{
    if (!client->outbox.blocked)
        put_focus(client);
}

void outbox_send_key(struct client *client, const struct wire_key *event)
{
    struct outbox *outbox = &client->outbox;
    if (event->action == WIRE_KEYSTROKE_REPEAT && outbox->blocked)
        return;
    release_moves(client);
    if (!input_fits(outbox)) {
        count_lost(outbox);
        return;
    }
    put_focus(client);
    size_t before = wire_buffer_size(&outbox->bytes);
    count_as_input(client, before, wire_put_key(&outbox->bytes, event));
}

void outbox_send_motion(struct client *client, const struct motion_report *report)
{
    struct outbox *outbox = &client->outbox;
    const struct layer_info *layer = &report->layer;
    if (report->ended || strcmp(outbox->scroll.layer, layer->name) != 0)
        release_scroll(client);
    if (!report->ended) {
        outbox->scroll.scroll = layer->scroll;
        copy_name(outbox->scroll.layer, layer->name);
        if (!outbox->blocked)
            release_scroll(client);
        return;
    }
    struct wire_motion_end event = {report->kind, report->completed, layer->scroll.x,
                                    layer->scroll.y, layer->name};
    size_t before = wire_buffer_size(&outbox->bytes);
    if (input_fits(outbox))
        count_as_input(client, before, wire_put_motion_end(&outbox->bytes, &event));
    else
        count_lost(outbox);
}

bool outbox_reserve(struct client *client, size_t bytes, struct fault *fault)
{
    /* A screenshot is how an administrator sees what is wrong, so it may use the reserve. */
    struct budget *budget = budget_take_or_reserve(painter_budget(client->painter),
                                                   &client->server->memory, bytes, fault);
    if (!budget)
        return false;
    if (!wire_buffer_reserve(&client->outbox.bytes, bytes)) {
        budget_give(budget, bytes);
        return fault_set(fault, FAULT_MEMORY, "out of memory for %zu bytes", bytes);
    }
    client->outbox.budget = budget;
    client->outbox.charged = bytes;
    return true;
}

bool outbox_is_full(const struct outbox *outbox)
{
    return wire_buffer_size(&outbox->bytes) > FULL_BYTES || outbox->charged > 0;
}

static void write_some(struct client *client)
{
    struct outbox *outbox = &client->outbox;
    size_t size = wire_buffer_size(&outbox->bytes);
    if (size == 0)
        return;
    ssize_t sent = outbox->discarding
                       ? (ssize_t)size
                       : send(client->watch.fd, outbox->bytes.data + outbox->bytes.start,
                              size < WRITE_BYTES ? size : WRITE_BYTES, MSG_NOSIGNAL);
    if (sent < 0) {
        /* The client is not ended here, since requests that it has sent must still be served. */
        outbox->discarding = errno == EPIPE || errno == ECONNRESET;
        sent = outbox->discarding ? (ssize_t)size : 0;
    }
    wire_buffer_consume(&outbox->bytes, (size_t)sent);
    outbox->traced = wire_buffer_size(&outbox->bytes);
    outbox->blocked = (size_t)sent < size;
}

void outbox_flush(struct client *client)
{
    struct outbox *outbox = &client->outbox;
    write_some(client);
    if (outbox->blocked)
        return;
    if (outbox->charged > 0 || outbox->bytes.capacity > 4 * (size_t)FULL_BYTES)
        outbox_finish(client);

    /* The client has caught up: now it gets what was held back. */
    if (outbox->lost > 0)
        CLIENT_SEND(client, lost, .count = outbox->lost);
    outbox->lost = 0;
    release_moves(client);
    put_focus(client);
    if (outbox->output_changed)
        outbox_note_output_changed(client);
}

void outbox_finish(struct client *client)
{
    wire_buffer_finish(&client->outbox.bytes);
    budget_give(client->outbox.budget, client->outbox.charged);
    client->outbox.charged = 0;
}
