/* One event node over its life: opening and closing its device, and telling the log what becomes of
 * it. Each thing is logged once, however often the device is opened. */
#pragma once

#include "input/calibration.h"
#include "input/device.h"

/* What the tracked devices share with the set that holds them. */
struct tracked_owner {
    struct seat *seat;
    void (*rescan)(void *data); /* updates every tracked device */
    void *data;
    bool busy; /* the listener may be running, so closing a device must wait */
};

struct tracked_device {
    struct tracked_device *next; /* these two are the owner's */
    bool present;                /* the current scan has seen its node */

    struct tracked_owner *owner;
    struct node node;
    struct device *device; /* NULL unless in use */
    struct calibration calibration;
    struct watch watch;
    bool watched;
    struct timer filter_timer, denial_timer;
    uint64_t denied_since; /* or 0 */
    bool retired;          /* it is of no use or unplugged, and is not opened again */
    bool logged_use, logged_exclusion, logged_failure;
};

void tracked_init(struct tracked_device *tracked, struct tracked_owner *owner,
                  const struct node *node);

/* Opens the device if it is wanted, closes it if not, and gives it its calibration. `settled` is
 * false just after hotplug, when udev may not have made the node's links yet. */
void tracked_update(struct tracked_device *tracked, bool settled);

/* Closes the device and stops the timers. After tracked_close, tracked_update may open it again. */
void tracked_close(struct tracked_device *tracked);
void tracked_retire(struct tracked_device *tracked);
