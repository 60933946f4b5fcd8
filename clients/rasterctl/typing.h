/* Gathers keys into lines, as a keypad or a barcode scanner types them. */
#pragma once

#include "rasterd.h"

enum {
    TYPING_MAX = 8192 /* bytes: more than the largest QR code holds */
};

/* Starts as zeros. */
struct typing {
    char text[TYPING_MAX + 1];
    size_t length;
    size_t excess; /* characters that did not fit */
};

/* Takes any event. Gives the line that it ends, good until the next call; or NULL. */
const char *typing_take(struct typing *typing, const rd_event *event);
