/* Pixels in memory. Large ones live in a sealed memfd, which the daemon can map. Small ones are
 * cheap to copy, and a descriptor for each icon would run a program out of them. */
#pragma once

#include "util/failure.h"

/* Starts as zeros. */
struct bitmap {
    uint8_t *pixels;
    size_t stride;
    int width, height;
    enum rd_format format;
    bool shareable; /* `fd` is open */
    int fd;
};

/* The size is checked against the limits first. The pixels are zero. */
bool bitmap_init(struct bitmap *bitmap, int64_t width, int64_t height, enum rd_format format,
                 struct failure *failure);
void bitmap_finish(struct bitmap *bitmap);

static inline size_t bitmap_bytes(const struct bitmap *bitmap)
{
    return bitmap->stride * (size_t)bitmap->height;
}

static inline uint8_t *bitmap_row(const struct bitmap *bitmap, int y)
{
    return bitmap->pixels + bitmap->stride * (size_t)y;
}
