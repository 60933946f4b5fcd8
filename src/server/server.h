/* The daemon's parts, joined: clients draw on the scene, the display shows it, input is routed. */
#pragma once

#include "cec/cec.h"
#include "scene/scene.h"
#include "server/animator.h"
#include "server/idle.h"
#include "server/route.h"
#include "server/service.h"
#include "server/settings.h"
#include "server/splash.h"

struct server {
    const struct settings *settings;
    struct service *service;
    struct loop loop;
    struct budget memory;
    struct scene *scene;
    struct display *display;
    struct input *input;
    struct cec *cec; /* NULL while CEC is off */
    struct router router;
    struct animator animator;
    struct idle idle;
    struct splash splash;

    struct client *clients;
    int client_count, watcher_count;
    struct client *woken; /* see client_wake */
    struct timer update_woken;

    int32_t width, height;         /* the scene's */
    uint64_t ticket, shown_ticket; /* the latest from display_show, and the latest shown */
    gid_t control_group;           /* or -1 */
    int threads;
    bool restored, tracing;
    uint64_t start_time, frames_refused;
};

/* The settings and the service outlive the server. On failure there is nothing to finish. */
bool server_init(struct server *server, const struct settings *settings, struct service *service,
                 struct fault *fault);
void server_finish(struct server *server);

/* Has the display complete a frame, even if nothing has changed. Returns its ticket. */
static inline uint64_t server_request_frame(struct server *server)
{
    static const struct region nothing;
    return server->ticket = display_show(server->display, &nothing);
}

/* For the `output` field of a request that is about the whole screen, whose id is 0. */
static inline bool server_check_output(uint32_t output, struct fault *fault)
{
    return output == 0 || fault_set(fault, FAULT_NOT_FOUND, "there is no output %u", output);
}
