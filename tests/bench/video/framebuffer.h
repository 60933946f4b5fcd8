/* A framebuffer device in plain memory, so that the real fbdevsink runs where there is no display.
 */
#pragma once

#include <stdint.h>

/* Makes the process's one framebuffer, of XRGB pixels with no padding, and returns them. */
const uint32_t *framebuffer_create(int width, int height);

/* The name to open it by. */
const char *framebuffer_path(void);
