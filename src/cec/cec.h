/* HDMI-CEC: turns a TV on and off with the screen, through the kernel's /dev/cec* adapters. The
 * keys of its remote do not pass through here: the kernel reports them on an evdev device.
 *
 * No call waits for the TV. A NULL `struct cec` means that CEC is off, and every call accepts it.
 */
#pragma once

#include <stdio.h>

#include "base/fault.h"
#include "base/loop.h"

enum cec_power {
    CEC_POWER_ON,    /* wake the TV, and make it show us */
    CEC_POWER_SLEEP, /* put it in standby, unless it is showing another source */
    CEC_POWER_OFF    /* put it in standby */
};

struct cec_listener {
    /* Someone has chosen us as the TV's source. This may call cec_set_power. */
    void (*selected)(void *data);
    void *data;
};

struct cec;

/* `adapter` is a path or "auto", and must outlive the result. Adapters are opened from the event
 * loop, now or whenever they appear. The power starts on. */
struct cec *cec_create(struct loop *loop, const char *adapter, const struct cec_listener *listener,
                       struct fault *fault);
void cec_destroy(struct cec *cec); /* leaves the TV as it is */

/* Tells "auto" where the picture is: a DRM card's path and a connector's id. With an id of 0, as at
 * first, any adapter will do. */
void cec_set_connector(struct cec *cec, const char *card, uint32_t connector_id);

/* Tells the TV even if nothing has changed, since its own remote may have turned it on or off. */
void cec_set_power(struct cec *cec, enum cec_power power);

/* Prints the adapters that are there. */
void cec_list(FILE *out);
