/* For a build without libsystemd. */
#include "server/service.h"

void service_init(struct service *service)
{
    (void)service;
}

void service_finish(struct service *service)
{
    (void)service;
}

int service_socket(const struct service *service)
{
    (void)service;
    return -1;
}

bool service_restore(struct service *service, struct scene *scene)
{
    (void)service;
    (void)scene;
    return false;
}

void service_attach(struct service *service, struct loop *loop)
{
    (void)service;
    (void)loop;
}

void service_detach(struct service *service)
{
    (void)service;
}

void service_ready(struct service *service)
{
    (void)service;
}

void service_keep(struct service *service, const char *key, int fd)
{
    (void)service;
    (void)key;
    (void)fd;
}

void service_drop(struct service *service, const char *key)
{
    (void)service;
    (void)key;
}

void service_note_splash(struct service *service, bool showing)
{
    (void)service;
    (void)showing;
}
