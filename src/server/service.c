#include "server/service.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"
#include "scene/scene.h"

static void notify(const char *state, const int *fd)
{
    int result = sd_pid_notify_with_fds(0, false, state, fd, fd ? 1 : 0);
    if (result < 0)
        log_warning("cannot tell systemd %s: %s", state, strerror(-result));
}

void service_init(struct service *service)
{
    service->supervised = getenv("NOTIFY_SOCKET") != NULL;
    int count = sd_listen_fds_with_names(true, &service->fd_names);
    if (count < 0)
        log_warning("cannot take descriptors from systemd: %s", strerror(-count));
    service->fd_count = count < 0 ? 0 : count;
}

void service_finish(struct service *service)
{
    for (int i = 0; i < service->fd_count; i++)
        free(service->fd_names[i]);
    free(service->fd_names);
}

static bool is_socket(int fd)
{
    return sd_is_socket(fd, AF_UNSPEC, 0, -1) > 0;
}

int service_socket(const struct service *service)
{
    for (int i = 0; i < service->fd_count; i++)
        if (is_socket(SD_LISTEN_FDS_START + i))
            return SD_LISTEN_FDS_START + i;
    return -1;
}

bool service_restore(struct service *service, struct scene *scene)
{
    int restored = 0, lost = 0;
    for (int i = 0; i < service->fd_count; i++) {
        struct fault fault;
        if (is_socket(SD_LISTEN_FDS_START + i))
            continue;
        if (scene_restore(scene, service->fd_names[i], SD_LISTEN_FDS_START + i, &fault)) {
            restored++;
        } else {
            lost++;
            log_warning("not restored: %s", fault.text);
        }
    }
    if (restored > 0)
        log_info("restored %d of %d kept layers", restored, restored + lost);
    return restored > 0 && lost == 0;
}

static void on_watchdog(void *data)
{
    struct service *service = data;
    notify("WATCHDOG=1", NULL);
    loop_arm(service->loop, &service->watchdog, clock_now() + service->watchdog_period);
}

void service_ready(struct service *service, struct loop *loop)
{
    if (!service->supervised)
        return;
    notify("READY=1", NULL);
    uint64_t microseconds;
    if (sd_watchdog_enabled(false, &microseconds) <= 0)
        return;
    service->loop = loop;
    service->watchdog = (struct timer){.fire = on_watchdog, .data = service};
    service->watchdog_period = microseconds * 1000 / 2;
    on_watchdog(service);
}

void service_keep(void *unused, const char *key, int fd)
{
    (void)unused;
    char state[320];
    (void)snprintf(state, sizeof state, "FDSTORE=1\nFDPOLL=0\nFDNAME=%.255s", key);
    notify(state, &fd);
}

void service_drop(void *unused, const char *key)
{
    (void)unused;
    char state[320];
    (void)snprintf(state, sizeof state, "FDSTOREREMOVE=1\nFDNAME=%.255s", key);
    notify(state, NULL);
}
