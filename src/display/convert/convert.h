/* From the picture's pixels to a panel's bytes: rotation, dithering and packing in one pass. Panel
 * memory is often write-combined, so it is written in runs of rising addresses and never read. */
#pragma once

#include <stddef.h>

#include "base/box.h"
#include "base/simd.h"
#include "display/convert/format.h"

/* Columns at multiples of this start a cache line in every format. */
enum {
    CONVERT_GRID = 64
};

struct conversion {
    const struct format *format;
    int32_t width, height; /* the panel's */
    size_t pitch;
    int rotate; /* clockwise */
    bool dither;
    enum simd_tier simd;
    bool streamed; /* so much is being written that it had better bypass the cache */
};

static inline bool convert_is_sideways(int rotate)
{
    return rotate == 90 || rotate == 270;
}

/* Where a box of the picture lands on the panel, and the reverse. */
struct box convert_place(const struct conversion *conversion, struct box box);
struct box convert_source(const struct conversion *conversion, struct box place);

/* Writes a box of the picture, whose top left pixel is at `from`, to its place in `panel`. */
void convert_box(const struct conversion *conversion, uint8_t *panel, struct box box,
                 const uint32_t *from, ptrdiff_t stride);

/* The way back, for ordinary memory: a box of the picture as rows of 0xffRRGGBB with no gaps. */
void convert_back(const struct conversion *conversion, const uint8_t *panel, struct box box,
                  uint32_t *out);
