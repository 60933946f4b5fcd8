/* What udev knows about a device. Without libudev, or without udevd, it knows nothing. */
#pragma once

#include "base/loop.h"
#include "input/node.h"

/* Copies one of the device's properties. Returns false if it is not set. */
bool udev_read_property(const struct node *node, const char *name, char *value, size_t size);

/* Whether udevd is running and has yet to apply its rules to the device. */
bool udev_is_pending(const struct node *node);

/* Set `changed` and `data`, and leave the rest zero. */
struct udev_watcher {
    void (*changed)(void *data); /* udevd has applied its rules to some input device */
    void *data;
    struct udev *udev;
    struct udev_monitor *monitor;
    struct watch watch;
};

/* If it cannot listen to udevd, `changed` is never called. */
void udev_watcher_start(struct udev_watcher *watcher, struct loop *loop);
void udev_watcher_stop(struct udev_watcher *watcher, struct loop *loop);
