/* Damage: the pixels that have changed, as a grid of 16x16 tiles. Each tile also records which of
 * its columns and rows were marked, so a small change is not rounded up to whole tiles. Apart from
 * damage_init, every call takes time in proportion to what is marked, and not to the area. */
#pragma once

#include "base/box.h"

#include <stddef.h>

enum {
    DAMAGE_TILE = 16
};

/* The tiles `first` to `end` - 1 of a row hold all of its marks. */
struct damage_row {
    int16_t first, end;
};

struct damage {
    struct box area; /* that can be marked; its top left corner is that of a tile */
    int32_t columns;
    int32_t top, bottom; /* the rows of tiles `top` to `bottom` - 1 hold all the marks */
    struct damage_row *rows;
    uint32_t *tiles; /* a bit for each column in the low half, and for each row in the high half */
};

/* The memory that damage_init needs. The area lies within 0 to 16,384 on both axes. */
size_t damage_bytes(struct box area);
void damage_init(struct damage *damage, struct box area, void *memory);

/* Marks a box, which lies inside the area and may be empty. */
void damage_add(struct damage *damage, struct box box);
