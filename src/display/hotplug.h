/* Reports that a card, monitor or framebuffer was added, removed or changed, or that a backlight
 * was added. It listens to the kernel's uevents, which work without udevd, and also to udevd's,
 * which come later, once the device has its permissions and symlinks. */
#pragma once

#include "base/loop.h"

struct udev;
struct udev_monitor;

/* The caller sets the first three fields and zeroes the rest. */
struct hotplug {
    struct loop *loop;
    void (*changed)(void *data);
    void *data;
    struct watch from_kernel, from_udevd;
    struct udev *udev;
    struct udev_monitor *monitor;
};

/* Returns false and sets errno if uevents cannot be received. Call hotplug_finish either way. */
bool hotplug_init(struct hotplug *hotplug);
void hotplug_finish(struct hotplug *hotplug);
