#include "server/connection.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "server/admission.h"
#include "server/dispatch.h"
#include "server/foreign.h"

/* How long one client's requests are served before the others get their turn. */
#define TURN (2 * MILLISECOND)

/* Most drawing commands are recorded in less time than it takes to read the clock, so it is read
 * only this often. The slowest, which build a gradient's table, take about 0.1 ms each. */
#define RECORDS_PER_CHECK 32

/* How long a frame may still wait or run after its client has hung up. This is longer than other
 * clients' frames can delay a light frame, so a program that commits and exits is never lost. */
#define GRACE (8 * SECOND)

static bool is_in_group(int fd, const struct ucred *peer, gid_t group)
{
    if (group == (gid_t)-1 || peer->gid == group)
        return peer->gid == group;
    socklen_t size = 0;
    if (getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, NULL, &size) == 0 || errno != ERANGE)
        return false;
    gid_t *groups = malloc(size);
    bool found = false;
    if (groups && getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, groups, &size) == 0)
        for (size_t i = 0; i < size / sizeof *groups; i++)
            found |= groups[i] == group;
    free(groups);
    return found;
}

/* Requests are served in order, so one that is not over holds up those behind it. */
static bool awaits_answer(const struct client *client)
{
    return client->commit.pending || client->screenshot.pending;
}

static bool is_paused(const struct client *client)
{
    return client->ended || awaits_answer(client) || outbox_is_full(&client->outbox) ||
           splash_holds_back(client);
}

static void serve_requests(struct client *client)
{
    uint64_t turn_end = clock_now() + TURN;
    unsigned served = 0;
    for (bool go_on = !is_paused(client); go_on && !client->ended;) {
        struct wire_header header;
        struct fault fault;
        enum inbox_state state = inbox_peek(&client->inbox, &header, &fault);
        if (state == INBOX_WAITING)
            return;
        if (state != INBOX_MESSAGE) {
            dispatch_unread(client, header.opcode, state == INBOX_SKIPPED, &fault);
            continue;
        }
        bool recorded = dispatch_request(client, inbox_front(&client->inbox), header.size);
        inbox_pop(&client->inbox, header.size);
        if (!recorded || ++served % RECORDS_PER_CHECK == 0)
            go_on = !is_paused(client) && clock_now() < turn_end;
    }
    client->has_requests = wire_buffer_size(&client->inbox.bytes) > 0;
    client_wake(client);
}

static void on_turn(void *data)
{
    struct client *client = data;
    client->has_requests = false;
    serve_requests(client);
    client_wake(client);
}

static void on_grace_over(void *data)
{
    client_end(data);
}

static void on_socket(void *data, uint32_t events)
{
    struct client *client = data;
    struct fault fault;
    bool paused = is_paused(client);
    if (events != EPOLLIN || paused)
        client_wake(client);
    client->hung_up |= (events & (EPOLLHUP | EPOLLERR)) != 0;
    if (!(events & ~EPOLLOUT) || paused || client->has_requests)
        return;
    if (inbox_fill(&client->inbox, client->watch.fd, &fault))
        serve_requests(client);
    else
        outbox_send_fatal(client, (enum wire_cause)fault.kind, fault.text);
    if (client->inbox.at_end)
        client_wake(client);
}

/* A client that has only shut its writing side still gets its answers. */
static bool is_finished(const struct client *client)
{
    if (!client->inbox.at_end || client->has_requests || awaits_answer(client))
        return false;
    return client->hung_up || (!client->outbox.blocked && client->commit.unshown_count == 0 &&
                               !client->settling.pending);
}

/* epoll reports a hang-up whatever was asked, so a paused client that is gone leaves the loop. */
static bool update_watch(struct client *client)
{
    struct loop *loop = &client->server->loop;
    uint32_t wanted = (is_paused(client) || client->inbox.at_end ? 0 : EPOLLIN) |
                      (client->outbox.blocked ? EPOLLOUT : 0) | (client->hung_up ? 0 : EPOLLHUP);
    uint32_t watched = client->watched;
    client->watched = wanted;
    if (wanted == watched)
        return true;
    if (wanted)
        return (watched ? loop_rewatch : loop_watch)(loop, &client->watch, wanted);
    loop_unwatch(loop, &client->watch);
    return true;
}

static void update(struct client *client)
{
    struct loop *loop = &client->server->loop;
    outbox_flush(client);
    if (client->ended || is_finished(client) || !update_watch(client)) {
        connection_destroy(client);
        return;
    }
    if (client->has_requests && !is_paused(client) && !client->turn.armed)
        loop_arm(loop, &client->turn, clock_now());
    if (client->hung_up && client->commit.pending && !client->grace.armed)
        loop_arm(loop, &client->grace, clock_now() + GRACE);
}

/* glibc keeps the pages of freed blocks, so memory would stay at its peak after clients leave. */
static void release_free_pages(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void connection_update_woken(void *data)
{
    struct server *server = data;
    int clients_before = server->client_count;
    while (server->woken) {
        struct client *client = server->woken;
        server->woken = client->next_woken;
        client->woken = false;
        update(client);
    }
    if (server->client_count < clients_before)
        release_free_pages();
}

/* Closing a socket also closes the descriptors that wait unread in it, which can block. After the
 * shutdown no more can arrive, so a socket with no unread bytes is safe to close here. */
static void hang_up(int fd)
{
    int unread;
    if (shutdown(fd, SHUT_RDWR) == 0 && ioctl(fd, FIONREAD, &unread) == 0 && unread == 0)
        close(fd);
    else
        foreign_close(fd);
}

static void turn_away(int fd, const struct fault *fault)
{
    struct wire_buffer bytes = {0};
    if (wire_put_fatal(&bytes, &(struct wire_fatal){fault->kind, fault->text}) == WIRE_PUT_OK)
        (void)send(fd, bytes.data, bytes.end, MSG_NOSIGNAL); /* it is closed either way */
    wire_buffer_finish(&bytes);
    hang_up(fd);
}

static bool start(struct client *client, struct fault *fault)
{
    struct server *server = client->server;
    int fd = client->watch.fd;
    socklen_t size = sizeof client->peer;
    if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &client->peer, &size) < 0)
        return fault_set(fault, FAULT_SYSTEM, "cannot tell who is calling: %s", strerror(errno));
    client->control = client->peer.uid == 0 || client->peer.uid == geteuid() ||
                      is_in_group(fd, &client->peer, server->control_group);

    client->splash = client->peer.pid != 0 && client->peer.pid == server->splash.pid;

    if (!admission_check(client, fault))
        return false;

    struct painter_config config = {
        .user = client->peer.uid,
        .memory_limit = server->settings->client_memory,
        .finished = commit_finished,
        .data = client,
        .control = client->control,
        .splash = client->splash,
    };
    client->painter = painter_create(server->scene, &config, fault);
    if (!client->painter)
        return false;
    client->inbox.budget = painter_budget(client->painter);
    if (update_watch(client))
        return true;
    fault_set(fault, FAULT_SYSTEM, "cannot watch the connection: %s", strerror(errno));
    painter_destroy(client->painter);
    return false;
}

static bool create(struct server *server, int fd, struct fault *fault)
{
    struct client *client = malloc(sizeof *client);
    if (!client)
        return fault_set(fault, FAULT_MEMORY, "the daemon is out of memory for another client");
    *client = (struct client){
        .server = server,
        .next = server->clients,
        .link = &server->clients,
        .watch = {fd, on_socket, client},
        .turn = {.fire = on_turn, .data = client},
        .grace = {.fire = on_grace_over, .data = client},
    };
    if (!start(client, fault)) {
        free(client);
        return false;
    }
    if (client->next)
        client->next->link = &client->next;
    server->clients = client;
    server->client_count++;
    return true;
}

void connection_accept(struct server *server, int fd)
{
    struct fault fault;
    if (!create(server, fd, &fault))
        turn_away(fd, &fault);
}

void connection_destroy(struct client *client)
{
    struct server *server = client->server;
    *client->link = client->next;
    if (client->next)
        client->next->link = client->link;
    server->client_count--;
    for (struct client **link = &server->woken; client->woken; link = &(*link)->next_woken) {
        if (*link == client) {
            *link = client->next_woken;
            break;
        }
    }
    route_forget(client);
    watcher_turn(client, false);
    loop_disarm(&server->loop, &client->turn);
    loop_disarm(&server->loop, &client->grace);
    loop_unwatch(&server->loop, &client->watch);
    inbox_finish(&client->inbox);
    outbox_finish(client);
    if (!splash_adopt_painter(client))
        painter_destroy(client->painter);
    hang_up(client->watch.fd);
    free(client);
}
