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

#define PATIENCE (5 * SECOND)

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

static void let_clients_in(void *data)
{
    struct server *server = data;
    loop_disarm(&server->loop, &server->splash.patience);
    for (struct client *client = server->clients; client; client = client->next)
        client_wake(client);
}

void splash_start(struct server *server, const char *socket_path)
{
    const char *script = server->settings->splash;
    if (!script || server->restored)
        return;
    char path[PATH_MAX];
    const char *arguments[] = {
        sibling_find(SIBLING_RASTERCTL, path), "--socket", socket_path, "run", script, NULL};
    int error = spawn(&server->splash.pid, arguments);
    if (error) {
        server->splash.pid = 0;
        log_warning("cannot run %s for the splash script: %s", arguments[0], strerror(error));
        return;
    }
    server->splash.showing = true;
    server->splash.patience = (struct timer){.fire = let_clients_in, .data = server};
    loop_arm(&server->loop, &server->splash.patience, clock_now() + PATIENCE);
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
    let_clients_in(server);
}

bool splash_holds_back(const struct client *client)
{
    return client->server->splash.patience.armed && !client->splash;
}

void splash_note_commit(struct client *client)
{
    struct server *server = client->server;
    if (!client->splash)
        splash_stop(server);
    else if (server->splash.patience.armed)
        let_clients_in(server);
}
