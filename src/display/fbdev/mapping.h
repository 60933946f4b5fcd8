/* Maps a framebuffer's memory. Accessing it after the device has been removed can raise SIGBUS, so
 * a handler replaces the mapping with anonymous memory and records the fault. The handler is global
 * to the process, so only one mapping can be open at a time. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns NULL and sets errno on failure. */
uint8_t *mapping_open(int fd, size_t size);
void mapping_close(void);

bool mapping_has_faulted(void);
