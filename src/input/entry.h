/* One event node over its life: opening and closing its device, and telling the log what becomes of
 * it. Each thing is logged once, however often the device is opened. */
#pragma once

#include "input/calibration.h"
#include "input/device.h"

/* What the entries share with the set that holds them. */
struct entry_owner {
    struct seat *seat;
    void (*rescan)(void *data); /* updates every entry */
    void *data;
    bool busy; /* the listener may be running, so closing a device must wait */
};

struct entry {
    struct entry *next; /* these two are the owner's */
    bool present;       /* the current scan has seen its node */

    struct entry_owner *owner;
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

void entry_init(struct entry *entry, struct entry_owner *owner, const struct node *node);

/* Opens the device if it is wanted, closes it if not, and gives it its calibration. `settled` is
 * false just after hotplug, when udev may not have made the node's links yet. */
void entry_update(struct entry *entry, bool settled);

/* Closes the device and stops the timers. After entry_close, entry_update may open it again. */
void entry_close(struct entry *entry);
void entry_retire(struct entry *entry);
