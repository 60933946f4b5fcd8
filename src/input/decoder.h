/* One device's stream of kernel events, turned into the listener's. It does no I/O. */
#pragma once

#include "input/keyboard.h"
#include "input/mouse.h"
#include "input/touch.h"

struct decoder {
    struct role role;
    bool catching_up;
    bool released; /* a button came up in this report */
    struct keyboard keyboard;
    union {
        struct touch touch;
        struct mouse mouse;
    };
};

/* Takes the device's abilities and present state, and keeps no pointer to it. */
bool decoder_init(struct decoder *decoder, struct seat *seat, const struct libevdev *evdev);

/* Ends every touch, button and key that is down. */
void decoder_finish(struct decoder *decoder);

/* The events that make up for a loss come between two SYN_DROPPED. */
void decoder_feed(struct decoder *decoder, const struct input_event *event);
