#pragma once

#include <stdlib.h>

/* Gives an array with room for `needed` items, or NULL with the old one left as it was. Callers
 * have limits of their own that keep the size from overflowing. */
static inline void *grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items && needed <= *capacity)
        return items;
    size_t roomy = needed + needed / 2 + 16;
    void *grown = realloc(items, roomy * item_size);
    if (grown)
        *capacity = roomy;
    return grown;
}
