/* What can be learnt about a /dev/input/event* node without taking the device into use. */
#pragma once

#include <sys/stat.h>

#include "input/input.h"

struct node {
    char path[128];
    char name[128];
    struct stat status;
};

/* Fills in the name from the path and the status. It is empty if it cannot be had. */
void node_read_name(struct node *node);

/* Whether the config's patterns let us use it. */
bool node_is_wanted(const struct node *node, const struct input_config *config);

/* Sets a fault that says why opening the node failed with that errno, and what to do about it. */
void node_explain(const struct node *node, int error, struct fault *fault);
