/* What a panel must hold, worked out a pixel at a time from the names of the formats alone. */
#pragma once

#include <string.h>

#include "base/box.h"
#include "unit.h"

static const char *const format_names[] = {"xrgb8888", "xbgr8888", "argb8888", "abgr8888",
                                           "rgb888",   "bgr888",   "rgb565",   "bgr565"};

struct reference {
    const char *format;
    int32_t width, height; /* the picture's */
    int rotate;
    bool dither;
};

static inline int reference_size(const char *format)
{
    return strstr(format, "8888") ? 4 : strstr(format, "888") ? 3 : 2;
}

/* Quarter turns clockwise, one by one: the left edge becomes the top. */
static inline struct point reference_place(const struct reference *reference, int32_t x, int32_t y)
{
    for (int turn = 0; turn < reference->rotate / 90; turn++) {
        int32_t old_x = x;
        x = (turn % 2 ? reference->width : reference->height) - 1 - y;
        y = old_x;
    }
    return (struct point){x, y};
}

static inline uint32_t reference_channel(const struct reference *reference, uint32_t value,
                                         int bits, int32_t x, int32_t y)
{
    uint32_t step = 256 >> bits;
    if (!reference->dither || bits == 8)
        return value / step;
    /* Bayer's matrix, from its recursive definition. */
    static const uint32_t two[2][2] = {{0, 2}, {3, 1}};
    uint32_t level = 4 * two[y % 2][x % 2] + two[y / 2 % 2][x / 2 % 2];
    return (value - value * step / 256 + level * step / 16) / step;
}

/* Fills in the pixel's bytes, and returns the colour that they stand for. */
static inline uint32_t reference_pixel(const struct reference *reference, uint32_t color, int32_t x,
                                       int32_t y, uint8_t *bytes)
{
    const char *format = reference->format;
    size_t channels = strlen(format) / 2;
    uint32_t word = 0, seen = 0xff000000;
    for (size_t i = 0; i < channels; i++) {
        int bits = format[channels + i] - '0';
        int shift = format[i] == 'r' ? 16 : format[i] == 'g' ? 8 : format[i] == 'b' ? 0 : 24;
        uint32_t value =
            reference_channel(reference, (color | 0xff000000) >> shift & 255, bits, x, y);
        word = word << bits | value;
        seen |= (value << (8 - bits) | value >> (2 * bits - 8)) << shift;
    }
    for (int i = 0; i < reference_size(format); i++)
        bytes[i] = word >> 8 * i & 255;
    return seen;
}
