#include "server/service.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "scene/scene.h"

/* The name of the note about the splash in the store. Layers' names start with "layer-". */
#define SPLASH_KEY "splash"

enum {
    MESSAGE_BYTES = 320
};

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

void service_attach(struct service *service, struct loop *loop)
{
    service->notifier.loop = loop;
}

void service_detach(struct service *service)
{
    notifier_finish(&service->notifier);
}

bool service_restore(struct service *service, struct scene *scene)
{
    int restored = 0, lost = 0;
    for (int i = 0; i < service->fd_count; i++) {
        struct fault fault;
        if (is_socket(SD_LISTEN_FDS_START + i))
            continue;
        if (strcmp(service->fd_names[i], SPLASH_KEY) == 0) {
            service->splash_noted = true;
            close(SD_LISTEN_FDS_START + i);
        } else if (scene_restore(scene, service->fd_names[i], SD_LISTEN_FDS_START + i, &fault)) {
            restored++;
        } else {
            lost++;
            log_warning("not restored: %s", fault.text);
        }
    }
    if (restored > 0)
        log_info("restored %d of %d kept layers", restored, restored + lost);
    return restored > 0 && lost == 0 && !service->splash_noted;
}

static void on_watchdog(void *data)
{
    struct service *service = data;
    notifier_cancel(&service->notifier, "WATCHDOG=1");
    notifier_send(&service->notifier, "WATCHDOG=1", -1);
    loop_arm(service->notifier.loop, &service->watchdog, clock_now() + service->watchdog_period);
}

void service_ready(struct service *service)
{
    if (!service->supervised)
        return;
    notifier_send(&service->notifier, "READY=1", -1);
    uint64_t microseconds;
    if (sd_watchdog_enabled(false, &microseconds) <= 0)
        return;
    service->watchdog = (struct timer){.fire = on_watchdog, .data = service};
    service->watchdog_period = microseconds * 1000 / 2;
    on_watchdog(service);
}

static const char *store_message(char text[MESSAGE_BYTES], const char *key)
{
    (void)snprintf(text, MESSAGE_BYTES, "FDSTORE=1\nFDPOLL=0\nFDNAME=%.255s", key);
    return text;
}

void service_keep(struct service *service, const char *key, int fd)
{
    char text[MESSAGE_BYTES];
    if (service->supervised)
        notifier_send(&service->notifier, store_message(text, key), fd);
}

/* A descriptor that systemd has not got yet is simply taken back. That bounds the queue by the
 * number of layers, however often they are resized. */
void service_drop(struct service *service, const char *key)
{
    char text[MESSAGE_BYTES];
    if (!service->supervised || notifier_cancel(&service->notifier, store_message(text, key)))
        return;
    (void)snprintf(text, sizeof text, "FDSTOREREMOVE=1\nFDNAME=%.255s", key);
    notifier_send(&service->notifier, text, -1);
}

void service_note_splash(struct service *service, bool showing)
{
    if (!service->supervised || showing == service->splash_noted)
        return;
    service->splash_noted = showing;
    if (!showing) {
        service_drop(service, SPLASH_KEY);
        return;
    }
    int note = memfd_create("rasterd-splash", MFD_CLOEXEC);
    if (note < 0) {
        log_warning("the splash will not be run again after a crash: %s", strerror(errno));
        return;
    }
    service_keep(service, SPLASH_KEY, note);
    close(note);
}
