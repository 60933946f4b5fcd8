/* Painting in one solid colour, which the strip and disc kernels share. */
#pragma once

#include <string.h>

#include "raster/color.h"
#include "raster/span/span.h"

#define SWEEP_INLINE static inline __attribute__((always_inline))

/* Blends only the first `count` pixels of a vector, because pixels past the clip may belong to
 * another thread. */
static __attribute__((noinline)) void solid_blend_few(const struct pen *pen, uint32_t *to,
                                                      int32_t count, cover coverage)
{
    uint8_t bytes[LANES];
    cover_store(bytes, coverage);
    span_kernels_for(pen->simd)->blend_mask(to, count, pen->paint.color, bytes);
}

/* Fills a run of at least LANES pixels. A run of up to four vectors needs no branch, since the
 * stores may overlap. */
SWEEP_INLINE void solid_fill_run(const solid_color *color, uint32_t *to, int32_t count)
{
    int32_t last = count - LANES;
    solid_fill(color, to);
    solid_fill(color, to + min32(LANES, last));
    solid_fill(color, to + min32(2 * LANES, last));
    for (int32_t i = 3 * LANES - (uintptr_t)to / sizeof *to % LANES; i < last; i += 4 * LANES) {
        solid_fill(color, to + i);
        solid_fill(color, to + min32(i + LANES, last));
        solid_fill(color, to + min32(i + 2 * LANES, last));
        solid_fill(color, to + min32(i + 3 * LANES, last));
    }
    solid_fill(color, to + last);
}
