/* One open evdev device. */
#pragma once

#include "input/decoder.h"
#include "input/pump.h"

struct device {
    int fd;
    bool grabbed;
    int echoes;  /* presses of system keys that we wrote ourselves and have yet to read back */
    bool warned; /* lost events have been logged once */
    /* Bits such as 1 << LED_CAPSL: the lights that we drive, how we found them, and how they are.
     */
    unsigned lights, lights_before, lights_on;
    const char *name;
    struct libevdev *evdev;
    struct pump pump;
    struct decoder decoder;
};

/* Returns NULL with errno set, or with errno 0 for a device that is of no use to us. The name is
 * for the log, and outlives the device. `remark` is set as by role_remark, if the device opens. */
struct device *device_open(struct seat *seat, const char *path, const char *name,
                           char remark[ROLE_REMARK_SIZE]);

/* Ends every touch, button and key that is down. */
void device_close(struct device *device);

/* Call at decoder_deadline. Returns false, having done nothing, if events are still on their way:
 * when the loop runs late, they may well be from before the deadline. */
bool device_expire(struct device *device);

/* Call when pump.fd is readable. It takes a bounded number of events, so that a flood cannot hold
 * the loop. False when the device is gone. */
bool device_read(struct device *device);
