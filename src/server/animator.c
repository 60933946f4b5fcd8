#include "server/animator.h"

#include "base/clock.h"
#include "server/client.h"

/* Far enough below UINT64_MAX that no sum of times overflows. */
#define MANUAL_TIME_MAX (SECOND * 3600 * 24 * 365 * 100)

_Static_assert((int)MOTION_SLIDE == WIRE_MOTION_SLIDE && (int)MOTION_DRAG == WIRE_MOTION_DRAG,
               "a motion's kind goes on the wire as it is");

static void on_timer(void *data)
{
    server_request_frame(data);
}

void animator_init(struct server *server)
{
    server->animator = (struct animator){
        .timer = {.fire = on_timer, .data = server},
        .manual_time = server->settings->manual_clock ? SECOND : 0,
    };
}

void animator_start_frame(void *data, uint64_t time)
{
    struct server *server = data;
    if (!scene_has_motion(server->scene))
        return;
    server->animator.dormant = false;
    loop_disarm(&server->loop, &server->animator.timer);
    scene_advance(server->scene, animator_time(&server->animator, time));
    server_request_frame(server); /* its `shown` leads to the next, even if nothing has moved */
}

/* A paced display holds a frame back until its turn. But a frame that has been sent to the device
 * takes no more commits, so a client that draws in step with the display gets half a period to join
 * it. Otherwise any motion would halve that client's frame rate. */
static uint64_t next_frame_time(const struct server *server, uint64_t shown, bool awaited)
{
    uint64_t period = 1000 * SECOND / display_info(server->display)->millihertz;
    if (server->settings->display.unpaced)
        return shown + period;
    return awaited ? shown + period / 2 : 0;
}

void animator_schedule(struct server *server, uint64_t time, bool awaited)
{
    struct animator *animator = &server->animator;
    if (animator->manual_time)
        return;
    const struct display_info *info = display_info(server->display);
    uint64_t due =
        scene_next_advance(server->scene, info->powered && info->connected && info->foreground);
    animator->dormant = due != 0;
    if (due == UINT64_MAX)
        loop_disarm(&server->loop, &animator->timer);
    else
        loop_arm(&server->loop, &animator->timer,
                 due ? due : next_frame_time(server, time, awaited));
}

void animator_catch_up(struct server *server)
{
    if (server->animator.dormant && scene_has_motion(server->scene))
        scene_advance(server->scene, clock_now());
}

/* Motions that have been committed start at the old time, whether or not they have had a frame. */
static void set_manual_time(struct server *server, uint64_t time)
{
    scene_advance(server->scene, server->animator.manual_time);
    server->animator.manual_time = time;
    scene_advance(server->scene, time);
}

static bool check_manual_time(const struct server *server, struct fault *fault)
{
    return server->animator.manual_time <= MANUAL_TIME_MAX ||
           fault_set(fault, FAULT_LIMIT, "the manual clock has run for a hundred years");
}

bool animator_advance_clock(struct server *server, double seconds, struct fault *fault)
{
    uint64_t time = server->animator.manual_time;
    if (!time)
        return fault_set(fault, FAULT_UNSUPPORTED,
                         "the daemon was not started with --manual-clock");
    if (!check_manual_time(server, fault))
        return false;
    set_manual_time(server, time + clock_duration(seconds));
    return true;
}

void animator_report(void *data, const struct motion_report *report)
{
    struct server *server = data;
    for (struct client *client = server->clients; client; client = client->next) {
        bool own = client->painter == report->painter;
        if (client->version >= 2 && (own || route_is_subscribed(client, &report->layer)))
            outbox_send_motion(client, report);
        if (own && report->ended && client->settling.pending) {
            client->settling.worth_checking = true;
            client->settling.ticket = server_request_frame(server);
        }
    }
}

void animator_answer_if_settled(struct client *client)
{
    struct settling *settling = &client->settling;
    if (!settling->worth_checking || settling->ticket > client->server->shown_ticket)
        return;
    settling->worth_checking = false;
    settling->pending = scene_motions_end(client->server->scene, client->painter) != 0;
    if (!settling->pending)
        CLIENT_SEND(client, done, .serial = settling->serial);
}

bool animator_settle(struct client *client, uint32_t serial, struct fault *fault)
{
    struct server *server = client->server;
    if (!check_manual_time(server, fault))
        return false;
    if (client->settling.pending)
        outbox_send_error(client, client->settling.serial, WIRE_SETTLE, client->commit.mark,
                          &(struct fault){FAULT_INVALID, "a later settle has taken its place"});
    client->settling.pending = false;
    if (server->animator.manual_time) {
        scene_advance(server->scene, server->animator.manual_time);
        uint64_t end = scene_motions_end(server->scene, client->painter);
        if (end)
            set_manual_time(server, end);
    }
    client->settling = (struct settling){true, true, serial, server->ticket};
    animator_answer_if_settled(client);
    return true;
}
