/* Pixels are premultiplied 0xAARRGGBB in a native 32-bit word. A "straight" colour has the same
 * layout, with channels that are not multiplied by alpha. */
#pragma once

#include <stdint.h>

/* Every channel times factor / 255, rounded to nearest, two channels at a time. */
static inline uint32_t color_scale(uint32_t pixel, uint32_t factor)
{
    uint32_t rb = (pixel & 0x00ff00ff) * factor + 0x00800080;
    uint32_t ag = (pixel >> 8 & 0x00ff00ff) * factor + 0x00800080;
    rb = (rb + (rb >> 8 & 0x00ff00ff)) >> 8 & 0x00ff00ff;
    ag = (ag + (ag >> 8 & 0x00ff00ff)) & 0xff00ff00;
    return ag | rb;
}

/* Channels 0 and 2 of a colour, in the two halves of a word. */
static inline uint64_t color_channel_pair(uint32_t color)
{
    return (color & 0xff) | (uint64_t)(color & 0xff0000) << 16;
}

static inline uint32_t color_premultiply(uint32_t straight)
{
    return color_scale(straight | 0xff000000, straight >> 24);
}

static inline uint32_t color_over(uint32_t source, uint32_t under)
{
    return source + color_scale(under, 255 - (source >> 24));
}

/* Blends a source from a client, whose channels may be greater than its alpha. */
static inline uint32_t color_over_saturating(uint32_t source, uint32_t under)
{
    under = color_scale(under, 255 - (source >> 24));
    uint32_t rb = (source & 0x00ff00ff) + (under & 0x00ff00ff);
    uint32_t ag = (source >> 8 & 0x00ff00ff) + (under >> 8 & 0x00ff00ff);
    rb |= (rb >> 8 & 0x00010001) * 255;
    ag |= (ag >> 8 & 0x00010001) * 255;
    return (ag & 0x00ff00ff) << 8 | (rb & 0x00ff00ff);
}
