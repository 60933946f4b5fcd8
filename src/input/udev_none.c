/* A build without libudev learns nothing from udev. */
#include "input/udev.h"

bool udev_read_property(const struct node *node, const char *name, char *value, size_t size)
{
    (void)node, (void)name, (void)value, (void)size;
    return false;
}

bool udev_is_pending(const struct node *node)
{
    (void)node;
    return false;
}

void udev_watcher_start(struct udev_watcher *watcher, struct loop *loop)
{
    (void)watcher, (void)loop;
}

void udev_watcher_stop(struct udev_watcher *watcher, struct loop *loop)
{
    (void)watcher, (void)loop;
}
