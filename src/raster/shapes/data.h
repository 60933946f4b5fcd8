/* Helpers for the `copy_data` function of a struct shape_type. */
#pragma once

#include <string.h>

#include "raster/shape.h"

/* Returns the copy, or NULL with the fault set. `data` may be NULL if `size` is 0. */
static inline void *copy_to_arena(struct arena *arena, const void *data, size_t size,
                                  struct fault *fault)
{
    void *copy = arena_alloc(arena, size ? size : 1, fault);
    return copy && size ? memcpy(copy, data, size) : copy;
}

static inline bool shaded_copy_data(struct shape *shape, struct arena *arena, struct fault *fault)
{
    shape->shaded = copy_to_arena(arena, shape->shaded, sizeof *shape->shaded, fault);
    return shape->shaded != NULL;
}
