/* The device nodes that could be displays. */
#pragma once

#include <string.h>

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

static inline bool nodes_have(const struct nodes *nodes, const char *path)
{
    for (int i = 0; i < nodes->count; i++)
        if (strcmp(nodes->paths[i], path) == 0)
            return true;
    return false;
}

/* Gives the name of a card's device on its bus, such as "0000:00:02.0" or "spi0.0". It is empty if
 * sysfs does not tell. */
void nodes_bus_address(const char *path, char address[OUTPUT_PATH_MAX]);

/* Prints the links in /dev/dri/by-path that lead to a card, for display_list. */
void nodes_describe_links(FILE *out, const char *path);

/* Refuses a device that the back end will never be able to open. */
bool nodes_check(enum display_backend backend, const char *device, struct fault *fault);
