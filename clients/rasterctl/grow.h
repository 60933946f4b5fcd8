#pragma once

#include <stdlib.h>

/* Returns the array, reallocated if necessary to hold `needed` items. If memory runs out it returns
 * NULL, and the old array stays valid. Callers limit `needed`, so the size cannot overflow. */
static inline void *grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items && needed <= *capacity)
        return items;
    size_t new_capacity = needed + needed / 2 + 16;
    void *grown = realloc(items, new_capacity * item_size);
    if (grown)
        *capacity = new_capacity;
    return grown;
}
