/* Mice whose event nodes are FIFOs. The real libevdev and the real reading threads can open and
 * read them, because fifo_mouse.c also answers the evdev ioctls in place of the kernel. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    FIFO_MICE = 3,
    FIFO_SERIALS = 1 << 16 /* serial numbers wrap here */
};

struct fifo_mouse {
    int index; /* below FIFO_MICE; its button is BTN_LEFT + index */
    int fd;
    char path[64];
    int sent; /* how many wheel reports it has sent */
    bool flooding;
    atomic_bool stop;
    pthread_t thread;
};

void fifo_mouse_create(struct fifo_mouse *mouse, const char *directory, int index);
void fifo_mouse_destroy(struct fifo_mouse *mouse);

/* Sends one event and a SYN_REPORT. */
void fifo_mouse_send(struct fifo_mouse *mouse, int type, int code, int value);

/* Sends a turn of the wheel by serial * FIFO_MICE + index + 1, where the serial number counts up
 * from 0. Returns false if the FIFO had no room within that many milliseconds. */
bool fifo_mouse_turn_wheel(struct fifo_mouse *mouse, int timeout_ms);

/* Starts and stops a thread that turns the wheel as fast as the FIFO allows. */
void fifo_mouse_start_flood(struct fifo_mouse *mouse);
void fifo_mouse_stop_flood(struct fifo_mouse *mouse);

/* Removes the node and makes libevdev's reading fail, after the events that are already queued. */
void fifo_mouse_unplug(struct fifo_mouse *mouse);
