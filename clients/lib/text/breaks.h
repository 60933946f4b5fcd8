/* Where a line may end: Unicode's rules from libunibreak, and a dictionary for Thai. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as zeros, and its memory is used again for each paragraph. */
struct breaks {
    bool *before; /* whether a line may start at each character */
    void *scratch;
    size_t capacity;
    bool thai_tried;
    void *thai; /* libthai's dictionary; NULL until it is needed, or if it is missing */
};

/* The characters include no line ends or other controls. False when out of memory. */
bool breaks_find(struct breaks *breaks, const uint32_t *codes, size_t count);

void breaks_finish(struct breaks *breaks);
