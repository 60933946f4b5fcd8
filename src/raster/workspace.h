/* The memory that one thread draws with. It is reserved before a frame starts, so that drawing
 * itself cannot fail and leave half a frame. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/fault.h"

enum {
    WORKSPACE_CELLS = 128 * 1024,   /* several rows of the widest layer */
    WORKSPACE_ROW = 16384 + 64,     /* the widest layer, and room for a vector past its end */
    WORKSPACE_SCRATCH = 256 * 1024, /* the least that `scratch` holds */
    CORNER_SIDE = 32,
    CORNER_MASKS = 8,
};

/* The coverage of the rounded corners that were drawn last; see smooth/corners.h. */
struct corner_masks {
    uint32_t next; /* to replace */
    struct corner_mask {
        double radius, border; /* the radius is 0 while it is unused */
        uint8_t coverage[4 * CORNER_SIDE * CORNER_SIDE];
    } masks[CORNER_MASKS];
};

struct workspace {
    struct corner_masks *corners;
    int32_t *cells; /* coverage accumulators, all zero between shapes */
    uint32_t *row;  /* a shader's colours for one row, before blending */
    void *scratch;  /* for use within one drawing call; aligned to 64 bytes */
    size_t scratch_size;
};

bool workspace_init(struct workspace *workspace, struct fault *fault);
void workspace_finish(struct workspace *workspace);

/* Makes `scratch` hold at least that much. On failure it stays as it was. */
bool workspace_reserve(struct workspace *workspace, size_t bytes, struct fault *fault);

/* Gives back what was reserved beyond WORKSPACE_SCRATCH. */
void workspace_trim(struct workspace *workspace);
