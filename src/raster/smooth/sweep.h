/* From a strip's cells to pixels. */
#pragma once

#include "raster/pen.h"
#include "raster/smooth/cells.h"

/* Paints the strip, and leaves its cells and marks zero. */
typedef void sweep_function(const struct pen *pen, struct strip *strip, bool even_odd);

sweep_function sweep_portable, sweep_sse2, sweep_avx2, sweep_neon;

/* The even-odd rule keeps the low 17 bits of a sum, as a signed number: its magnitude then rises
 * and falls with every CELL_FULL. Shifting left and right by this much does it. */
static inline int sweep_fold(bool even_odd)
{
    return even_odd ? 15 : 0;
}

/* A running sum as coverage from 0 to 255. Every tier gives just this. */
static inline uint32_t sweep_coverage(uint32_t sum, int fold)
{
    int32_t folded = (int32_t)(sum << fold) >> fold;
    uint32_t area = folded < 0 ? -(uint32_t)folded : (uint32_t)folded;
    uint32_t coverage = (area - (area >> 8) + 128) >> 8;
    return coverage < 255 ? coverage : 255;
}
