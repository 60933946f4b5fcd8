#include "server/query.h"

#include <stdlib.h>

#include "base/clock.h"
#include "server/client.h"
#include "server/inject.h"
#include "utf8.h"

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

void query_send_error(struct client *client, uint32_t serial, uint16_t opcode, uint32_t mark,
                      const struct fault *fault)
{
    char reason[sizeof fault->text];
    CLIENT_SEND(client, error, .serial = serial, .cause = fault->kind, .opcode = opcode,
                .mark = mark, .reason = as_utf8(reason, sizeof reason, fault->text));
}

static void describe_output(struct client *client)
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

void query_send_output(struct client *client)
{
    client->outbox.output_changed = client->outbox.blocked;
    if (!client->outbox.blocked)
        describe_output(client);
}

static void send_info(struct client *client, uint32_t serial)
{
    describe_output(client);
    struct layer_info layer;
    for (size_t i = 0; scene_layer_at(client->server->scene, i, &layer); i++)
        CLIENT_SEND(client, layer_info, .serial = serial, .x = layer.box.x0, .y = layer.box.y0,
                    .width = layer.box.x1 - layer.box.x0, .height = layer.box.y1 - layer.box.y0,
                    .z = layer.z, .opacity = layer.opacity, .visible = layer.visible,
                    .kept = layer.kept, .owner = layer.owner, .name = layer.name);
}

static void send_stats(struct client *client, uint32_t serial)
{
    const struct server *server = client->server;
    const struct display_stats *display = display_stats(server->display);
    struct scene_stats scene;
    scene_stats(server->scene, &scene);
    const struct {
        const char *name;
        uint64_t value;
    } stats[] = {
        {"frames", scene.frames},
        {"frames_refused", server->frames_refused},
        {"frames_in_background", scene.background_frames},
        {"commands", scene.commands},
        {"flips", display->flips},
        {"pixels_copied", display->pixels_copied},
        {"frame_time_last_ns", scene.draw_time_last},
        {"frame_time_mean_ns", scene.frames ? scene.draw_time / scene.frames : 0},
        {"frame_time_max_ns", scene.draw_time_max},
        {"present_time_mean_ns", display->flips ? display->present_time / display->flips : 0},
        {"memory", server->memory.used},
        {"memory_limit", server->memory.limit},
        {"layer_memory", scene.layer_bytes},
        {"display_memory", display->buffer_bytes},
        {"layers", scene.layers},
        {"tags", scene.tags},
        {"clients", (uint64_t)server->client_count},
        {"threads", (uint64_t)server->threads},
        {"uptime_seconds", (clock_now() - server->start_time) / SECOND},
    };
    for (size_t i = 0; i < sizeof stats / sizeof *stats; i++)
        CLIENT_SEND(client, stat, .serial = serial, .value = stats[i].value, .name = stats[i].name);
}

/* All at once, so that it is one frame however slowly it is read. */
static bool send_rows(struct client *client, uint32_t serial, struct fault *fault)
{
    enum {
        STRIP_BYTES = 128 * 1024,
        MESSAGE_BYTES = 64
    };
    struct display *display = client->server->display;
    int32_t width = display_info(display)->width, height = display_info(display)->height;
    size_t row_bytes = (size_t)width * sizeof(uint32_t);
    int32_t strip_rows = (int32_t)(STRIP_BYTES / row_bytes);
    size_t headers = (size_t)(height / strip_rows + 2) * MESSAGE_BYTES;
    if (!outbox_reserve(client, row_bytes * (size_t)height + headers, fault))
        return false;
    uint32_t *strip = malloc(STRIP_BYTES);
    if (!strip)
        return fault_set(fault, FAULT_MEMORY, "out of memory");
    for (int32_t y = 0; y < height; y += strip_rows) {
        int32_t rows = min32(strip_rows, height - y);
        display_read(display, y, rows, strip);
        CLIENT_SEND(client, rows, .serial = serial, .width = width, .height = height, .y = y,
                    .pixels = (const uint8_t *)strip, .pixels_count = (uint32_t)(rows * row_bytes));
    }
    free(strip);
    return true;
}

void query_send_screenshot(struct client *client, uint32_t serial)
{
    struct fault fault;
    if (send_rows(client, serial, &fault))
        CLIENT_SEND(client, done, .serial = serial);
    else
        query_send_error(client, serial, WIRE_SCREENSHOT, client->frame.mark, &fault);
}

static void send_hit(struct client *client, const struct wire_tag_at *query)
{
    struct layer_info layer;
    const char *tag;
    scene_hit(client->server->scene, query->x, query->y, &layer, &tag);
    bool told = client->control || scene_layer_admits(&layer, client->peer.uid);
    CLIENT_SEND(client, hit, .serial = query->serial, .layer = told ? layer.name : "",
                .tag = told ? tag : "");
}

/* The queries that name an output all have it after the serial. */
static bool check_output(const struct wire_request *request, struct fault *fault)
{
    switch (request->opcode) {
    case WIRE_SCREENSHOT:
    case WIRE_POWER:
    case WIRE_BRIGHTNESS:
    case WIRE_TAG_AT:
    case WIRE_INJECT_TOUCH:
    case WIRE_INJECT_WHEEL:
        return request->screenshot.output == 0 ||
               fault_set(fault, FAULT_NOT_FOUND, "there is no output %u",
                         request->screenshot.output);
    default:
        return true;
    }
}

static bool answer_at_once(struct client *client, const struct wire_request *request,
                           struct fault *fault)
{
    switch (request->opcode) {
    case WIRE_SYNC:
        return true;
    case WIRE_INFO:
        send_info(client, request->info.serial);
        return true;
    case WIRE_STATS:
        send_stats(client, request->stats.serial);
        return true;
    case WIRE_TAG_AT:
        send_hit(client, &request->tag_at);
        return true;
    case WIRE_POWER:
        return idle_set_power(client->server, request->power.on, fault);
    case WIRE_BRIGHTNESS:
        return display_set_brightness(client->server->display, request->brightness.percent, fault);
    case WIRE_SUBSCRIBE:
        return route_subscribe(client, request->subscribe.layer, request->subscribe.interest,
                               fault);
    case WIRE_FOCUS:
        return route_take_focus(client, fault);
    default:
        return client_check_control(client, "injecting input", fault) &&
               inject_input(client->server, request, fault);
    }
}

bool query_answer(struct client *client, const struct wire_request *request, struct fault *fault)
{
    uint32_t serial = request->sync.serial;
    if (!check_output(request, fault))
        return false;
    if (request->opcode == WIRE_COMMIT) {
        frame_commit(client, serial);
    } else if (request->opcode == WIRE_SCREENSHOT) {
        if (!client_check_control(client, "taking a screenshot", fault))
            return false;
        frame_photograph(client, serial);
    } else {
        if (!answer_at_once(client, request, fault))
            return false;
        CLIENT_SEND(client, done, .serial = serial);
    }
    return true;
}
