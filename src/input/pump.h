/* A thread that moves a device's events into a pipe. The kernel holds only about ten keystrokes
 * for a reader, and a barcode scanner types more than that while the loop waits for one update of
 * an SPI panel. The pipe holds hundreds. */
#pragma once

#include <libevdev/libevdev.h>
#include <pthread.h>
#include <stdbool.h>

struct pump {
    int fd; /* gives whole input_events, as the decoder takes them, and ends with the device */
    int inlet;
    struct libevdev *evdev;
    pthread_t thread;
};

/* The evdev is the pump's alone until it is stopped. False leaves the cause in errno. */
bool pump_start(struct pump *pump, struct libevdev *evdev);
void pump_stop(struct pump *pump);
