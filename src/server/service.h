/* Running as a systemd service: socket activation, readiness, the watchdog, and the store of
 * descriptors that outlasts the daemon. Without systemd, or for a struct of zeros, every call does
 * nothing. */
#pragma once

#include "server/notify.h"

struct scene;

struct service {
    bool supervised;
    int fd_count; /* inherited, from descriptor 3 on */
    char **fd_names;
    bool splash_noted; /* the store holds the note that service_note_splash leaves */
    struct notifier notifier;
    struct timer watchdog;
    uint64_t watchdog_period;
};

void service_init(struct service *service);
void service_finish(struct service *service);

/* The inherited listening socket, or -1. */
int service_socket(const struct service *service);

/* The calls below belong between these two. Detaching sends what still waits to be sent. */
void service_attach(struct service *service, struct loop *loop);
void service_detach(struct service *service);

/* Hands the inherited layers to the scene. Returns true if that brought back all of a picture that
 * clients have drawn. */
bool service_restore(struct service *service, struct scene *scene);

void service_ready(struct service *service);

/* Add a descriptor to the store, and remove one. */
void service_keep(struct service *service, const char *key, int fd);
void service_drop(struct service *service, const char *key);

/* Tells the next daemon whether the stored picture is only the splash's. If so it runs the splash
 * again, since the splash's layers and its animation are not saved. */
void service_note_splash(struct service *service, bool showing);
