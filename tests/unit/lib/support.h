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

/* The frame must be accepted. Its screenshot replaces the one before, which may be NULL. */
static inline void commit_and_shoot(rd_screen *screen, rd_picture **screenshot)
{
    if (rd_commit(screen) < 0)
        fail_msg("%s", rd_error(screen));
    rd_picture_free(*screenshot);
    *screenshot = rd_screenshot(screen);
}

/* 0xRRGGBB */
static inline uint32_t pixel_of(rd_picture *screenshot, int x, int y)
{
    size_t stride;
    const uint32_t *pixels = rd_picture_pixels(screenshot, &stride);
    return pixels ? pixels[(size_t)y * stride / 4 + (size_t)x] & 0xffffff : UINT32_MAX;
}
