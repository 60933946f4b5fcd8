#include "server/server.h"

#include <errno.h>
#include <grp.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "server/connection.h"
#include "server/screenshot.h"

static const uint32_t *on_fetch(void *data, struct box box, uint32_t *scratch, ptrdiff_t *stride)
{
    return scene_fetch(((struct server *)data)->scene, box, scratch, stride);
}

static bool on_fetch_into(void *data, struct box box, struct plane to)
{
    return scene_fetch_into(((struct server *)data)->scene, box, to);
}

static void on_parallel_for(void *data, display_task *task, void *context, uint32_t count)
{
    _Static_assert((int)DISPLAY_SCRATCH <= SCENE_SCRATCH, "the scene's scratch serves the display");
    scene_parallel_for(((struct server *)data)->scene, task, context, count);
}

static void on_shown(void *data, uint64_t ticket, uint64_t time)
{
    struct server *server = data;
    server->shown_ticket = ticket;
    bool awaited = false;
    for (struct client *client = server->clients; client; client = client->next) {
        awaited |= commit_report_shown(client, time);
        screenshot_send_if_ready(client);
        animator_answer_if_settled(client);
    }
    watchers_note_shown(server);
    animator_schedule(server, time, awaited);
}

static void on_output_shown(void *data)
{
    const struct server *server = data;
    for (struct client *client = server->clients; client; client = client->next)
        screenshot_send_if_ready(client);
}

static void follow_display(struct server *server)
{
    _Static_assert((int)INPUT_OUTPUTS == DISPLAY_OUTPUTS_MAX, "input has room for every output");
    const struct display_info *info = display_info(server->display), *tv = info;
    struct input_output outputs[INPUT_OUTPUTS];
    for (int i = display_count_outputs(server->display); i-- > 0;) {
        struct output_info output = display_output(server->display, i);
        const struct display_info *panel = output.panel;
        outputs[i] = (struct input_output){panel->width, panel->height, panel->rotate, output.view,
                                           output.box};
        tv = strncmp(panel->connector, "HDMI", 4) == 0 ? panel : tv;
    }
    input_set_screen(server->input, info->width, info->height, outputs);
    scene_set_damage_policy(server->scene, info->damage);
    input_set_active(server->input, info->foreground);
    cec_set_connector(server->cec, tv->device, tv->connector_id);
}

static void on_display_changed(void *data)
{
    struct server *server = data;
    const struct display_info *info = display_info(server->display);
    if (info->width != server->width || info->height != server->height) {
        server->width = info->width;
        server->height = info->height;
        struct fault fault;
        if (!scene_resize(server->scene, info->width, info->height, &fault))
            log_error("part of the %dx%d screen stays black: %s", info->width, info->height,
                      fault.text);
    }
    follow_display(server);
    animator_schedule(server, 0, false);
    for (struct client *client = server->clients; client; client = client->next)
        if (client->version)
            outbox_note_output_changed(client);
}

static void on_damage(void *data, const struct region *damage)
{
    struct server *server = data;
    watchers_add_damage(server, damage);
    server->ticket = display_show(server->display, damage);
}

static void on_drawn(void *data, const struct damage *damage, struct point origin)
{
    struct server *server = data;
    watchers_add_tiles(server, damage, origin);
    server->ticket = display_show_tiles(server->display, damage, origin);
}

static void on_keep(void *data, const char *key, int fd)
{
    service_keep(((struct server *)data)->service, key, fd);
}

static void on_drop(void *data, const char *key)
{
    service_drop(((struct server *)data)->service, key);
}

static void on_switch_console(void *data, int number)
{
    display_switch_console(((struct server *)data)->display, number);
}

/* Choosing us in the TV's list of sources wakes the screen, as a key does. */
static void on_tv_selected(void *data)
{
    idle_note_input(data, true);
}

static int count_threads(int asked)
{
    enum {
        DEFAULT_MAX = 8
    };
    cpu_set_t cores;
    if (asked > 0)
        return asked;
    return sched_getaffinity(0, sizeof cores, &cores) < 0 ? 1
                                                          : min32(CPU_COUNT(&cores), DEFAULT_MAX);
}

static bool create_parts(struct server *server, struct fault *fault)
{
    const struct settings *settings = server->settings;
    struct display_listener shown = {
        .fetch = on_fetch,
        .shown = on_shown,
        .changed = on_display_changed,
        .parallel_for = on_parallel_for,
        .fetch_into = on_fetch_into,
        .frame_starts = animator_start_frame,
        .output_shown = on_output_shown,
        .data = server,
    };
    server->display = display_create(&server->loop, &settings->display, &shown, fault);
    if (!server->display)
        return false;

    server->width = display_info(server->display)->width;
    server->height = display_info(server->display)->height;
    struct scene_config scene = {
        .width = server->width,
        .height = server->height,
        .threads = server->threads,
        .simd = settings->display.simd,
        .memory = &server->memory,
        .user_share = settings_user_share(settings),
    };
    struct scene_listener changes = {
        .damaged = on_damage, .drawn = on_drawn, .moved = animator_report, .data = server};
    if (server->service->supervised) {
        changes.keep = on_keep;
        changes.drop = on_drop;
    }
    server->scene = scene_create(&server->loop, &scene, &changes, fault);
    if (!server->scene)
        return false;
    server->restored = service_restore(server->service, server->scene);

    struct input_config input = settings_input(settings);
    struct input_listener events = {route_pointer, route_key, on_switch_console, server};
    server->input = input_create(&server->loop, &input, &events, fault);
    if (!server->input)
        return false;

    if (!settings->cec)
        return true;
    struct cec_listener tv = {on_tv_selected, server};
    server->cec = cec_create(&server->loop, settings->cec, &tv, fault);
    return server->cec != NULL;
}

bool server_init(struct server *server, const struct settings *settings, struct service *service,
                 struct fault *fault)
{
    const struct group *group = settings->control_group ? getgrnam(settings->control_group) : NULL;
    const char *debug = getenv("RASTERD_DEBUG");
    *server = (struct server){
        .settings = settings,
        .service = service,
        .memory = {.limit = settings->total_memory,
                   .name = "the daemon's memory limit",
                   .reserve = settings_reserve(settings)},
        .update_woken = {.fire = connection_update_woken, .data = server},
        .control_group = group ? group->gr_gid : (gid_t)-1,
        .threads = count_threads(settings->threads),
        .tracing = debug && *debug && strcmp(debug, "0") != 0,
        .start_time = clock_now(),
    };
    if (!loop_init(&server->loop))
        return fault_set(fault, FAULT_SYSTEM, "cannot make the event loop: %s", strerror(errno));
    service_attach(service, &server->loop);
    animator_init(server);
    idle_init(server);
    if (!create_parts(server, fault)) {
        server_finish(server);
        return false;
    }
    follow_display(server);
    /* Screenshots wait for this ticket, so none shows the buffer before it is first filled. */
    server_request_frame(server);
    return true;
}

void server_finish(struct server *server)
{
    splash_stop(server);
    cec_destroy(server->cec);
    if (server->input)
        input_destroy(server->input);
    while (server->clients)
        connection_destroy(server->clients);
    if (server->scene)
        scene_destroy(server->scene);
    if (server->display)
        display_destroy(server->display);
    service_detach(server->service);
    loop_finish(&server->loop);
}
