/* A thread that moves a device's events into a pipe. The kernel holds only about ten keystrokes
 * for a reader, and a barcode scanner types more than that while the loop waits for one update of
 * an SPI panel. The pipe holds hundreds. */
#pragma once

#include <libevdev/libevdev.h>
#include <pthread.h>
#include <stdbool.h>

struct pump {
    int fd; /* gives whole input_events, and end of file when the device is gone */
    int write_fd;
    struct libevdev *evdev;
    pthread_t thread;
};

/* Only the pump's thread may use `evdev` until pump_stop returns. On failure, returns false with
 * errno set. */
bool pump_start(struct pump *pump, struct libevdev *evdev);
void pump_stop(struct pump *pump);
