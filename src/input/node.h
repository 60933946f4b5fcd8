/* What can be learnt about a /dev/input/event* node without taking the device into use. */
#pragma once

#include <sys/stat.h>

#include "input/input.h"

struct node {
    char path[128];
    char name[128];
    struct stat status;
};

/* Fills in the path and the status. False if there is no such file. */
bool node_init(struct node *node, const char *directory, const char *file);

/* Fills in the name from the path and the status. It is empty if it cannot be had. */
void node_read_name(struct node *node);

/* Whether the pattern is the name, or a glob on the name or on a path that leads to the node. */
bool node_matches(const struct node *node, const char *pattern);

/* Which of the config's patterns keep us from using it, in words, or NULL if none do. */
const char *node_exclusion(const struct node *node, const struct input_config *config);

static inline bool node_is_wanted(const struct node *node, const struct input_config *config)
{
    return !node_exclusion(node, config);
}

/* Finds one of udev's links to the node, in a folder beside it such as "by-path". */
bool node_find_link(const struct node *node, const char *folder, char *link, size_t size);

/* Writes the name as a pattern that matches it, and that needs no quotes in a config file. */
void node_name_pattern(const struct node *node, char *pattern, size_t size);

/* Sets a fault that says why opening the node failed with that errno, and what to do about it. */
void node_explain(const struct node *node, int error, struct fault *fault);
