/* A panel's backlight. It is looked up at each use, since its driver may load after we start. */
#pragma once

#include "base/fault.h"

#define BACKLIGHT_CLASS "/sys/class/backlight"

struct backlight {
    const char *folder; /* BACKLIGHT_CLASS */
    const char *name;   /* NULL for the best there is */
};

/* Percent, or -1 if there is none. */
int backlight_get(const struct backlight *backlight);
bool backlight_set(const struct backlight *backlight, int percent, struct fault *fault);

/* For panels whose driver leaves the light on when it blanks. Does what it may, and no more. */
void backlight_set_power(const struct backlight *backlight, bool on);
