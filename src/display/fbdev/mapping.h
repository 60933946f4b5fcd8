/* A framebuffer's memory. Touching it after its device has gone can raise SIGBUS; here such writes
 * go to blank memory instead. A signal handler is global, so there is one mapping at a time. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* NULL with errno on failure. */
uint8_t *mapping_open(int fd, size_t size);
void mapping_close(void);

bool mapping_has_faulted(void);
