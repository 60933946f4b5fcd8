/* A touch screen of any protocol. The kernel sends only what changed, so each slot remembers its
 * position across lifts. The listener is not called until a report is complete. */
#pragma once

#include "input/contacts.h"
#include "input/role.h"
#include "input/seat.h"

enum {
    TOUCH_SLOTS = 32
};

struct touch_slot {
    int tracking_id, x, y; /* as the device last gave them; a negative id is no contact */
    bool lifted;           /* by BTN_TOUCH, which some devices send with no change of id */
    bool palm;
    int emitted_id;            /* the tracking id that `last` is about */
    struct input_pointer last; /* as the listener last heard; its id is 0 while up */
};

struct touch {
    struct seat *seat;
    enum role_pointing protocol;
    struct axis x_axis, y_axis;
    bool by_pressure; /* it has no BTN_TOUCH, so pressure says when it is touched */
    bool touched;
    bool toggled; /* the current report has set `touched` */
    int current;
    struct touch_slot slots[TOUCH_SLOTS];
    struct contacts contacts; /* for protocol A */
};

bool touch_init(struct touch *touch, struct seat *seat, const struct libevdev *evdev,
                enum role_pointing protocol);

/* Cancels the touches that are down. */
void touch_finish(struct touch *touch);

void touch_event(struct touch *touch, const struct input_event *event);

/* Ends a report. After lost events it is not known where a finger lifted, so its touch is cancelled
 * and not released. */
void touch_report(struct touch *touch, bool after_loss, uint64_t time);
