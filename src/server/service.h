/* Living under systemd: socket activation, readiness, the watchdog, and the store of descriptors
 * that outlasts the daemon. Without systemd, or for a struct of zeros, every call does nothing. */
#pragma once

#include "base/loop.h"

struct scene;

struct service {
    bool supervised;
    int fd_count; /* inherited, from descriptor 3 on */
    char **fd_names;
    struct loop *loop;
    struct timer watchdog;
    uint64_t watchdog_period;
};

void service_init(struct service *service);
void service_finish(struct service *service);

/* The inherited listening socket, or -1. */
int service_socket(const struct service *service);

/* Hands the inherited layers to the scene. True if there were some, and all came back. */
bool service_restore(struct service *service, struct scene *scene);

void service_ready(struct service *service, struct loop *loop);

/* For scene_listener. */
void service_keep(void *unused, const char *key, int fd);
void service_drop(void *unused, const char *key);
