/* Assembles key events into lines of text, for `events --lines`. */
#pragma once

#include "rasterd.h"

enum {
    TYPING_MAX = 8192 /* bytes: more than the largest QR code holds */
};

/* Initialise this with zeros. */
struct typing {
    char text[TYPING_MAX + 1];
    size_t length;
    size_t excess; /* characters that did not fit */
};

/* Feeds in an event of any type. If it ends a line, this returns the line, which is valid until the
 * next call. Otherwise it returns NULL. */
const char *typing_take(struct typing *typing, const rd_event *event);
