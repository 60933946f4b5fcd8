/* A panel's backlight. It is looked up at each use, since its driver may load after we start. */
#pragma once

#include <stdio.h>

#include "base/fault.h"

#define BACKLIGHT_CLASS "/sys/class/backlight"

struct backlight {
    const char *folder; /* BACKLIGHT_CLASS */
    const char *name;   /* NULL selects the preferred device */
};

/* Returns the brightness in percent, which is 0 only if it is off, or -1 with no backlight. */
int backlight_get(const struct backlight *backlight);
bool backlight_set(const struct backlight *backlight, int percent, struct fault *fault);

/* Switches the backlight through bl_power, which leaves its brightness as it is. */
bool backlight_set_power(const struct backlight *backlight, bool on, struct fault *fault);

/* Prints every backlight for display_list, and marks the one that would be used. */
void backlight_describe(FILE *out, const struct backlight *backlight);
