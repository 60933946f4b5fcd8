/* Word that a card, a monitor or a framebuffer came, went or changed. The kernel's own messages
 * need no udevd. Those of udevd come later, when the node has its permissions and links. */
#pragma once

#include "base/loop.h"

struct udev;
struct udev_monitor;

/* Set the first three fields; the rest starts as zeros. */
struct hotplug {
    struct loop *loop;
    void (*changed)(void *data);
    void *data;
    struct watch from_kernel, from_udevd;
    struct udev *udev;
    struct udev_monitor *monitor;
};

/* False, with errno, if no word will come. hotplug_finish is due either way. */
bool hotplug_init(struct hotplug *hotplug);
void hotplug_finish(struct hotplug *hotplug);
