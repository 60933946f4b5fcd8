#pragma once

#include <dirent.h>
#include <string.h>

#include "rasterd.h"
#include "unit.h"

#define assert_contains(text, words)                          \
    do {                                                      \
        if (!strstr(text, words))                             \
            fail_msg("\"%s\" is not in \"%s\"", words, text); \
    } while (0)

static inline int count_fds(void)
{
    int count = 0;
    DIR *directory = opendir("/proc/self/fd");
    while (directory && readdir(directory))
        count++;
    assert_true(directory && closedir(directory) == 0);
    return count;
}

/* 0xRRGGBB */
static inline uint32_t pixel_of(rd_picture *screenshot, int x, int y)
{
    size_t stride;
    const uint32_t *pixels = rd_picture_pixels(screenshot, &stride);
    return pixels ? pixels[(size_t)y * stride / 4 + (size_t)x] & 0xffffff : UINT32_MAX;
}
