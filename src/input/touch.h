/* A touch screen of any protocol. The kernel sends only what changed, so each slot remembers its
 * position across lifts. The listener is not called until a report is complete. */
#pragma once

#include "input/contacts.h"
#include "input/filter.h"
#include "input/role.h"
#include "input/seat.h"

enum {
    TOUCH_SLOTS = 32
};

struct touch_slot {
    struct touch *touch;

    /* As the device last gave them. */
    int tracking_id; /* negative for no contact */
    int x, y, distance, tool;
    int pressure; /* -1 until it has been above 0: some screens list the axis and never use it */

    bool lifted;     /* by BTN_TOUCH, which some devices send with no change of id */
    bool palm;       /* the contact has been a palm at some time */
    int reported_id; /* the tracking id at the end of the last report */
    struct filter filter;
    struct input_pointer last; /* as the listener last heard; its id is 0 while up */
};

struct touch {
    struct seat *seat;
    const struct placement *placement;
    enum role_pointing protocol;
    struct axis x_axis, y_axis;
    int max_resistance; /* if it reports resistance for pressure, the axis' maximum; else 0 */
    bool by_pressure;   /* it has no BTN_TOUCH, so pressure says when it is touched */
    bool touched;
    bool toggled; /* the current report has set `touched` */
    int current;
    struct touch_slot slots[TOUCH_SLOTS];
    struct contacts contacts; /* for protocol A */
};

bool touch_init(struct touch *touch, struct seat *seat, const struct placement *placement,
                const struct libevdev *evdev, struct role role);

/* Cancels the touches that are down. */
void touch_finish(struct touch *touch);

void touch_event(struct touch *touch, const struct input_event *event);

/* Ends a report. After lost events it is not known where a finger lifted, so its touch is cancelled
 * and not released. */
void touch_report(struct touch *touch, bool after_loss, uint64_t time);

/* As filter_deadline and filter_advance, for all contacts. */
uint64_t touch_deadline(const struct touch *touch);
void touch_advance(struct touch *touch, uint64_t time);
