/* Maps a framebuffer's memory. Accessing it after the device has been removed can raise SIGBUS, so
 * a handler replaces the mapping with anonymous memory and records the fault. Two mappings are open
 * while the picture moves from one framebuffer to another. Use these on the main thread only. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct mapping {
    void *start;
    size_t size;
    volatile sig_atomic_t faulted;
    struct mapping *next;
};

/* Returns NULL and sets errno on failure. */
uint8_t *mapping_open(struct mapping *mapping, int fd, size_t size);
void mapping_close(struct mapping *mapping);
