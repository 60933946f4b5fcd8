/* Converts the composed picture to a panel's pixel format, with rotation, dithering and packing in
 * one pass. Panel memory is often write-combined, so it is written in runs of rising addresses and
 * never read. */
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
    int32_t width, height; /* of the panel, before rotation */
    size_t pitch;
    int rotate; /* clockwise */
    bool dither;
    enum simd_tier simd;
    bool streamed; /* use non-temporal stores, which bypass the cache */
};

static inline bool convert_is_sideways(int rotate)
{
    return rotate == 90 || rotate == 270;
}

/* These map a box from picture coordinates to panel coordinates, and back. */
struct box convert_to_panel(const struct conversion *conversion, struct box box);
struct box convert_from_panel(const struct conversion *conversion, struct box dest);

/* Writes a box of the picture, whose top left pixel is at `from`, to its place in `panel`. */
void convert_box(const struct conversion *conversion, uint8_t *panel, struct box box,
                 const uint32_t *from, ptrdiff_t stride);

/* Reads a box of the picture back from a panel in ordinary memory, as packed rows of 0xffRRGGBB. */
void convert_read(const struct conversion *conversion, const uint8_t *panel, struct box box,
                  uint32_t *out);
