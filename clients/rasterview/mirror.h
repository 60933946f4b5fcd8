/* A copy of the screen, which knows when each of its tiles last changed. A browser has seen it up
 * to some version, and is sent the tiles that are newer. */
#pragma once

#include <rasterd.h>

#include "buffer.h"

enum {
    MIRROR_TILE = 16,
    MIRROR_DAMAGE_MAX = 256
};

struct box {
    int x, y, width, height;
};

/* Starts as zeros. */
struct mirror {
    int width, height, columns;
    uint32_t *pixels;
    uint64_t *tile_versions;
    uint64_t version;
    bool failed; /* there was no memory for the screen's size */

    /* What the daemon reported in the last update, whether or not its pixels differed. */
    struct box damage[MIRROR_DAMAGE_MAX];
    int damage_count;
};

/* Reads the changes from a screen that is watched. Returns an rd_status. */
int mirror_update(struct mirror *mirror, rd_screen *screen);

/* Adds a JSON list of the boxes that have changed since that version to `boxes`, and their pixels
 * to `pixels`. Those are a zlib stream, in which each box has rows of R, G and B. Each byte is less
 * the ones to its left and above, plus the one above left, which are 0 outside the box. */
void mirror_encode(const struct mirror *mirror, uint64_t seen, struct buffer *boxes,
                   struct buffer *pixels);

/* Frees the pixels. The version goes on. */
void mirror_clear(struct mirror *mirror);
