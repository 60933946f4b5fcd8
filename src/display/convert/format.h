/* The pixel formats of panels. Names are DRM's: channels from the high bits of a little-endian
 * word to the low, so rgb888 has blue in its first byte. */
#pragma once

#include <stdint.h>

#include "base/fault.h"

struct format {
    const char *name;
    char fourcc[5];
    int bytes;    /* of a pixel: 2, 3 or 4 */
    bool swapped; /* red is in the low bits */
    bool alpha;
};

enum {
    FORMAT_COUNT = 8
};

/* In order of preference. */
extern const struct format formats[FORMAT_COUNT];

/* Returns NULL if the name is NULL or unknown. */
const struct format *format_named(const char *name);
bool format_check_name(const char *name, struct fault *fault);

uint32_t format_fourcc(const struct format *format);

/* Returns one pixel as 0xffRRGGBB. */
uint32_t format_unpack(const struct format *format, const uint8_t *pixel);
