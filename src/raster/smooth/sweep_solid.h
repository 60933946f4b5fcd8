/* What the kernels share: painting in one colour. */
#pragma once

#include <string.h>

#include "raster/color.h"
#include "raster/span/span.h"

#define SWEEP_INLINE static inline __attribute__((always_inline))

/* Other paints take their coverage as bytes. */
static inline bool paint_is_ink(const struct paint *paint)
{
    return !paint->shader && !paint->replace;
}

/* The first `count` pixels of a vector: those past the clip may be another thread's. */
static __attribute__((noinline)) void ink_blend_few(const struct pen *pen, uint32_t *to,
                                                    int32_t count, cover coverage)
{
    uint8_t bytes[LANES];
    cover_store(bytes, coverage);
    span_kernels_for(pen->simd)->blend_mask(to, count, pen->paint.color, bytes);
}

/* At least LANES pixels. Up to four vectors take no branch, since stores may overlap. */
SWEEP_INLINE void ink_fill_run(const ink *color, uint32_t *to, int32_t count)
{
    int32_t last = count - LANES;
    ink_fill(color, to);
    ink_fill(color, to + min32(LANES, last));
    ink_fill(color, to + min32(2 * LANES, last));
    for (int32_t i = 3 * LANES - (uintptr_t)to / sizeof *to % LANES; i < last; i += 4 * LANES) {
        ink_fill(color, to + i);
        ink_fill(color, to + min32(i + LANES, last));
        ink_fill(color, to + min32(i + 2 * LANES, last));
        ink_fill(color, to + min32(i + 3 * LANES, last));
    }
    ink_fill(color, to + last);
}
