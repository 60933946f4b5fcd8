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

/* Lists the nodes of one kind, DISPLAY_DRM or DISPLAY_FBDEV, lowest number first. If `device` is
 * given, the list holds only that path, even if it does not exist yet. The list is empty if
 * `device` exists and is not of that kind. */
void nodes_find(struct nodes *nodes, enum display_backend kind, const char *device);

/* Refuses a device that the back end will never be able to open. */
bool nodes_check(enum display_backend backend, const char *device, struct fault *fault);
