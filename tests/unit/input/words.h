/* Devices' abilities and events, written as lists of the kernel's names. "." is short for
 * SYN_REPORT, "/" for SYN_MT_REPORT, x, y, id and slot for the multi-touch axes, and X, Y and P for
 * the single-touch position and pressure. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>

/* NAME, NAME=FIRST or NAME=FIRST:SECOND. The type is negative if the name is no event's. */
struct word {
    char name[64];
    int type, code, first, second;
};

/* Takes a word off the list, or returns false at its end. */
bool words_next(const char **list, struct word *word);

/* From a list such as "ABS_X=0:2047 BTN_TOUCH INPUT_PROP_DIRECT". The caller frees it. */
struct libevdev *words_describe(const char *abilities);
