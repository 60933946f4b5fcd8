/* Queries about the daemon, the screen and the display. */
#include "handlers.h"

#include <stdio.h>

#include "base/clock.h"
#include "server/client.h"

bool handle_info(struct client *client, const struct wire_info *m, struct fault *fault)
{
    (void)fault;
    outbox_send_output(client);
    for (int i = 0; client->version >= 2 && i < display_count_outputs(client->server->display); i++)
        outbox_send_output_info(client, m->serial, i);
    struct layer_info layer;
    for (size_t i = 0; scene_layer_at(client->server->scene, i, &layer); i++) {
        CLIENT_SEND(client, layer_info, .serial = m->serial, .x = layer.box.x0, .y = layer.box.y0,
                    .width = layer.box.x1 - layer.box.x0, .height = layer.box.y1 - layer.box.y0,
                    .z = layer.z, .opacity = layer.opacity, .visible = layer.visible,
                    .kept = layer.kept, .owner = layer.owner, .name = layer.name);
        if (client->version >= 2)
            CLIENT_SEND(client, window_info, .serial = m->serial,
                        .width = layer.window.x1 - layer.window.x0,
                        .height = layer.window.y1 - layer.window.y0, .scroll_x = layer.scroll.x,
                        .scroll_y = layer.scroll.y);
    }
    return true;
}

static struct display_stats sum_display_stats(const struct display *display)
{
    struct display_stats sum = {0};
    for (int i = 0; i < display_count_outputs(display); i++) {
        const struct display_stats *stats = display_output(display, i).stats;
        sum.flips += stats->flips;
        sum.pixels_copied += stats->pixels_copied;
        sum.pixels_sent += stats->pixels_sent;
        sum.present_time += stats->present_time;
        sum.buffer_bytes += stats->buffer_bytes;
    }
    return sum;
}

static void send_output_stat(struct client *client, uint32_t serial, const char *output,
                             const char *counter, uint64_t value)
{
    char name[WIRE_NAME_MAX + 1];
    (void)snprintf(name, sizeof name, "%s.%s", output, counter);
    CLIENT_SEND(client, stat, .serial = serial, .value = value, .name = name);
}

bool handle_stats(struct client *client, const struct wire_stats *m, struct fault *fault)
{
    (void)fault;
    const struct server *server = client->server;
    struct display_stats display = sum_display_stats(server->display);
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
        {"flips", display.flips},
        {"pixels_copied", display.pixels_copied},
        {"pixels_sent", display.pixels_sent},
        {"frame_time_last_ns", scene.draw_time_last},
        {"frame_time_mean_ns", scene.frames ? scene.draw_time / scene.frames : 0},
        {"frame_time_max_ns", scene.draw_time_max},
        {"present_time_mean_ns", display.flips ? display.present_time / display.flips : 0},
        {"memory", server->memory.used},
        {"memory_limit", server->memory.limit},
        {"layer_memory", scene.layer_bytes},
        {"display_memory", display.buffer_bytes},
        {"layers", scene.layers},
        {"tags", scene.tags},
        {"clients", (uint64_t)server->client_count},
        {"threads", (uint64_t)server->threads},
        {"touch_screens", (uint64_t)input_count_touch_screens(server->input)},
        {"device_calibrations", server->settings->input.device_calibration_count},
        {"uptime_seconds", (clock_now() - server->start_time) / SECOND},
    };
    for (size_t i = 0; i < sizeof stats / sizeof *stats; i++)
        CLIENT_SEND(client, stat, .serial = m->serial, .value = stats[i].value,
                    .name = stats[i].name);
    for (int i = 0; i < server->settings->display.output_count; i++) {
        struct output_info output = display_output(server->display, i);
        send_output_stat(client, m->serial, output.name, "flips", output.stats->flips);
        send_output_stat(client, m->serial, output.name, "pixels_copied",
                         output.stats->pixels_copied);
        send_output_stat(client, m->serial, output.name, "pixels_sent", output.stats->pixels_sent);
    }
    return true;
}

bool handle_watch(struct client *client, const struct wire_watch *m, struct fault *fault)
{
    (void)fault;
    watcher_turn(client, m->on);
    return true;
}

bool handle_changes(struct client *client, const struct wire_changes *m, struct fault *fault)
{
    return watcher_send_slice(client, m->serial, fault);
}

bool handle_tag_at(struct client *client, const struct wire_tag_at *m, struct fault *fault)
{
    if (!server_check_output(m->output, fault))
        return false;
    struct layer_info layer;
    const char *tag;
    scene_hit(client->server->scene, m->x, m->y, &layer, &tag);
    bool may_know = client->control || scene_layer_admits(&layer, client->peer.uid);
    CLIENT_SEND(client, hit, .serial = m->serial, .layer = may_know ? layer.name : "",
                .tag = may_know ? tag : "");
    return true;
}
