/* The set of devices in use, kept in step with the event nodes in a directory. */
#pragma once

#include "input/seat.h"

struct devices;

/* Starts active. The directory need not exist yet. A build without the input feature succeeds and
 * gives NULL. */
bool devices_create(struct devices **result, struct seat *seat, const char *directory,
                    struct fault *fault);
void devices_destroy(struct devices *devices);
void devices_set_active(struct devices *devices, bool active);
int devices_count_touch_screens(const struct devices *devices);

/* Looks at every device again, as after hotplug. Call it when the keymap has been loaded. */
void devices_update(struct devices *devices);

/* Prints the directory's devices for input_list. */
void devices_list(FILE *out, const char *directory, const struct input_config *config);
