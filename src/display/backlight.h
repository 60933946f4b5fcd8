/* A panel's backlight. It is looked up at each use, since its driver may load after we start. */
#pragma once

#include "base/fault.h"

#define BACKLIGHT_CLASS "/sys/class/backlight"

struct backlight {
    const char *folder; /* BACKLIGHT_CLASS */
    const char *name;   /* NULL selects the preferred device */
};

/* Returns the brightness in percent, or -1 if there is no backlight. */
int backlight_get(const struct backlight *backlight);
bool backlight_set(const struct backlight *backlight, int percent, struct fault *fault);

/* Writes bl_power, for panels whose driver leaves the backlight on when it blanks. Errors are
 * ignored. */
void backlight_set_power(const struct backlight *backlight, bool on);
