#include "server/splash.h"

#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "server/client.h"
#include "sibling.h"

#define FIRST_FRAME_WAIT (5 * SECOND)

static int spawn(pid_t *pid, const char *const *arguments)
{
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    error = posix_spawnattr_setsigmask(&attributes, &none);
    if (!error)
        error = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    if (!error)
        error = posix_spawnp(pid, arguments[0], NULL, &attributes, (char **)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static void resume_clients(void *data)
{
    struct server *server = data;
    loop_disarm(&server->loop, &server->splash.first_frame);
    for (struct client *client = server->clients; client; client = client->next)
        client_wake(client);
}

void splash_start(struct server *server, const char *socket_path)
{
    const char *script = server->settings->splash;
    bool wanted = script && !server->restored;
    service_note_splash(server->service, wanted);
    if (!wanted)
        return;
    char path[PATH_MAX];
    const char *arguments[] = {
        sibling_find(SIBLING_RASTERCTL, path), "--socket", socket_path, "run", script, NULL};
    int error = spawn(&server->splash.pid, arguments);
    if (error) {
        server->splash.pid = 0;
        service_note_splash(server->service, false);
        log_warning("cannot run %s for the splash script: %s", arguments[0], strerror(error));
        return;
    }
    server->splash.showing = true;
    server->splash.first_frame = (struct timer){.fire = resume_clients, .data = server};
    loop_arm(&server->loop, &server->splash.first_frame, clock_now() + FIRST_FRAME_WAIT);
}

void splash_stop(struct server *server)
{
    struct splash *splash = &server->splash;
    if (!splash->showing)
        return;
    splash->showing = false;
    if (splash->pid)
        (void)kill(splash->pid, SIGKILL); /* our own child, not yet reaped */
    if (splash->painter)
        painter_destroy(splash->painter);
    splash->painter = NULL;
    for (struct client *client = server->clients; client; client = client->next)
        if (client->splash)
            client_end(client);
}

bool splash_adopt_painter(struct client *client)
{
    struct splash *splash = &client->server->splash;
    if (splash->showing && client->commit.pending)
        resume_clients(client->server); /* its frame will never end */
    if (!client->splash || !splash->showing || splash->painter || client->commit.pending)
        return false;
    splash->painter = client->painter;
    return true;
}

void splash_reap(struct server *server)
{
    int status;
    if (!server->splash.pid || waitpid(server->splash.pid, &status, WNOHANG) <= 0)
        return;
    if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
        log_warning("the splash script %s failed", server->settings->splash);
    server->splash.pid = 0;
    resume_clients(server);
}

/* The splash pauses while another client's heavy frame is drawn, or it could paint over the result.
 */
bool splash_holds_back(const struct client *client)
{
    const struct server *server = client->server;
    if (!client->splash)
        return server->splash.first_frame.armed && client->version;
    for (const struct client *other = server->clients; other; other = other->next)
        if (!other->splash && other->commit.pending)
            return true;
    return false;
}

void splash_note_frame(struct client *client, bool applied)
{
    struct server *server = client->server;
    if (!server->splash.showing)
        return;
    if (applied && !client->splash) {
        splash_stop(server);
        service_note_splash(server->service, false);
    } else if (!client->splash || server->splash.first_frame.armed) {
        resume_clients(server);
    }
}
