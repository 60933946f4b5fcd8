/* Painting through a coverage mask, such as a glyph. */
#pragma once

#include "raster/pen.h"

struct mask {
    const uint8_t *coverage; /* rows of `width` bytes */
    int32_t width, height;
};

/* The mask's top left pixel goes to (x, y). */
void mask_draw(const struct pen *pen, const struct mask *mask, int32_t x, int32_t y);
