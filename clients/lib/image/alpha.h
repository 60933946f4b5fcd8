/* Converting rows of four-byte pixels, with alpha last, to and from premultiplied alpha. */
#pragma once

#include <stddef.h>
#include <stdint.h>

static inline void alpha_premultiply(uint8_t *pixel, size_t count)
{
    for (; count > 0; count--, pixel += 4)
        for (int i = 0; i < 3 && pixel[3] != 255; i++)
            pixel[i] = (uint8_t)((pixel[i] * pixel[3] + 127) / 255);
}

static inline void alpha_unpremultiply(uint8_t *pixel, size_t count)
{
    for (; count > 0; count--, pixel += 4) {
        unsigned alpha = pixel[3];
        for (int i = 0; i < 3; i++)
            pixel[i] = alpha == 0          ? 0
                       : pixel[i] >= alpha ? 255
                                           : (uint8_t)((pixel[i] * 255 + alpha / 2) / alpha);
    }
}
