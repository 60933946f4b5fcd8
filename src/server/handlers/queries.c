/* Queries about the daemon, the screen and the display. */
#include "handlers.h"

#include "base/clock.h"
#include "server/client.h"
#include "server/screenshot.h"

bool handle_info(struct client *client, const struct wire_info *m, struct fault *fault)
{
    (void)fault;
    outbox_send_output(client);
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

bool handle_stats(struct client *client, const struct wire_stats *m, struct fault *fault)
{
    (void)fault;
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
        {"pixels_sent", display->pixels_sent},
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
        {"touch_screens", (uint64_t)input_count_touch_screens(server->input)},
        {"device_calibrations", server->settings->input.device_calibration_count},
        {"uptime_seconds", (clock_now() - server->start_time) / SECOND},
    };
    for (size_t i = 0; i < sizeof stats / sizeof *stats; i++)
        CLIENT_SEND(client, stat, .serial = m->serial, .value = stats[i].value,
                    .name = stats[i].name);
    return true;
}

bool handle_screenshot(struct client *client, const struct wire_screenshot *m, struct fault *fault)
{
    if (!server_check_output(m->output, fault))
        return false;
    screenshot_request(client, m->serial);
    return true;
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

bool handle_power(struct client *client, const struct wire_power *m, struct fault *fault)
{
    return server_check_output(m->output, fault) && idle_set_power(client->server, m->on, fault);
}

bool handle_power_sleep(struct client *client, const struct wire_power_sleep *m,
                        struct fault *fault)
{
    return server_check_output(m->output, fault) && idle_sleep(client->server, fault);
}

bool handle_brightness(struct client *client, const struct wire_brightness *m, struct fault *fault)
{
    return server_check_output(m->output, fault) &&
           display_set_brightness(client->server->display, m->percent, fault);
}
