/* Turns one device's kernel events into events for the listener. It does no I/O. */
#pragma once

#include "input/keyboard.h"
#include "input/mouse.h"
#include "input/touch.h"

struct decoder {
    struct role role;
    struct placement placement; /* starts with the config's calibration for all devices */
    bool syncing;
    bool released; /* a button came up in this report */
    struct keyboard keyboard;
    union {
        struct touch touch;
        struct mouse mouse;
    };
};

/* Reads the device's capabilities and current state, and keeps no pointer to `evdev`. False
 * if the device has no role, or there is no memory. */
bool decoder_init(struct decoder *decoder, struct seat *seat, const struct libevdev *evdev);

/* Ends every touch, button and key that is down. */
void decoder_finish(struct decoder *decoder);

/* Takes one event. After the kernel has dropped events, the pump sends the events that restore the
 * device's state between two SYN_DROPPED. */
void decoder_feed(struct decoder *decoder, const struct input_event *event);

/* A filter may hold an event back to see what follows. If the deadline is not 0 and passes with no
 * further event, call decoder_advance. Both are in the time of the events' own stamps. */
uint64_t decoder_deadline(const struct decoder *decoder);
void decoder_advance(struct decoder *decoder, uint64_t time);
