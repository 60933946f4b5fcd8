/* The device nodes that could be displays. */
#pragma once

#include "display/output.h"

enum {
    NODES_MAX = 32
};

struct nodes {
    int count;
    char paths[NODES_MAX][OUTPUT_PATH_MAX];
};

/* The nodes of DISPLAY_DRM or DISPLAY_FBDEV, lowest number first. If `device` is given, just that,
 * whether or not it is there yet, unless it is of the other kind. */
void nodes_find(struct nodes *nodes, enum display_backend kind, const char *device);

/* Refuses a device that the back end will never be able to open. */
bool nodes_check(enum display_backend backend, const char *device, struct fault *fault);
