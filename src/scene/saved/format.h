/* The saved format, as docs/saved-state.md gives it. Every later version must still read it. */
#pragma once

#include "scene/layers/buffer.h"

#include <assert.h>

#define SAVED_MAGIC "RDLAYER"

enum {
    SAVED_VERSION_PLAIN = 1,
    SAVED_VERSION_WINDOW = 2, /* a saved_window follows the header */
    SAVED_WHOLE = 0x454c4f48,
};

struct saved_header {
    char magic[8];
    uint32_t version;
    uint32_t state; /* SAVED_WHOLE, or 0 during a change */
    uint32_t sum;   /* of all that follows */
    uint32_t owner;
    uint64_t file_size, age;
    int32_t width, height, x, y, z;
    uint32_t opacity, visible;
    uint32_t name_count; /* 0 for a layer without tags */
    char name[64];
};

struct saved_window {
    uint32_t sum; /* of all that follows */
    uint32_t drag;
    int32_t width, height;
    double scroll_x, scroll_y, marquee_x, marquee_y;
};

struct saved_name {
    char name[64];
    uint32_t sum;
};

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "saved state is little-endian");
static_assert(sizeof(struct saved_header) == 136, "the layout is fixed");
static_assert(sizeof(struct saved_window) == 48, "the layout is fixed");
static_assert(sizeof(struct saved_name) == SAVED_NAME_BYTES, "the layout is fixed");

uint32_t saved_header_sum(const struct saved_header *header);
uint32_t saved_window_sum(const struct saved_window *window);
uint32_t saved_name_sum(const struct saved_name *name);

/* Of the tile whose top left word is (x, y). */
uint32_t saved_tile_sum(const struct layer_buffer *buffer, struct plane plane, int32_t x,
                        int32_t y);
