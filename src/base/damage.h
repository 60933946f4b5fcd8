/* Damage: the pixels that have changed, as a grid of 16x16 tiles. Each tile also records which of
 * its columns and rows were marked, so a small change is not rounded up to whole tiles. Apart from
 * damage_init, a call takes time in proportion to the extent of the marks, and not to the area. */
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

/* All zeros is a valid map with an empty area. */
struct damage {
    struct box area; /* that can be marked; its top left corner is that of a tile */
    int32_t columns;
    int32_t top, bottom; /* the rows of tiles `top` to `bottom` - 1 hold all the marks */
    struct damage_row *rows;
    uint32_t *tiles; /* a bit for each column in the low half, and for each row in the high half */
};

/* What the display wants of the damage that it is given. All false suits most. */
struct damage_policy {
    bool frugal;  /* pixels are compared or uploaded, so many small boxes beat one around them */
    bool refresh; /* others may write to the panel, so what is drawn counts even if unchanged */
};

/* The time to list and present a separate box, as a number of pixels in a long run. It
 * decides when copying a whole area is quicker than copying its parts. */
static inline int64_t damage_box_cost(int32_t rows)
{
    return 600 + 36 * (int64_t)rows;
}

static inline int32_t damage_tiles_in(int32_t pixels)
{
    return (int32_t)((uint32_t)(pixels + DAMAGE_TILE - 1) / DAMAGE_TILE);
}

/* The memory that damage_init needs. The area lies within 0 to 16,384 on both axes. */
size_t damage_bytes(struct box area);
void damage_init(struct damage *damage, struct box area, void *memory);
void damage_clear(struct damage *damage);
bool damage_is_empty(const struct damage *damage);

/* Marks a box, which lies inside the area and may be empty. */
void damage_add(struct damage *damage, struct box box);

/* Whether the tile that holds a pixel of the area has any mark. */
static inline bool damage_has_tile(const struct damage *damage, struct point at)
{
    return damage->tiles[(at.y - damage->area.y0) / DAMAGE_TILE * damage->columns +
                         (at.x - damage->area.x0) / DAMAGE_TILE] != 0;
}

/* Whether all of a box is damaged already. It lies inside the area, and is not empty. */
bool damage_covers(const struct damage *damage, struct box box);

/* Adds the marks of another map, moved by `shift`. Those that fall outside the area are dropped. */
void damage_merge(struct damage *damage, const struct damage *other, struct point shift);

/* After this call, and until the map is cleared, several threads may mark it at once. Each must
 * keep to its own rows of tiles, among `top` to `bottom` - 1. */
void damage_share_rows(struct damage *damage, int32_t top, int32_t bottom);

/* Roughly how many pixels are marked: in all, or in the rows of tiles that the box touches. */
int64_t damage_estimate_area(const struct damage *damage);
int64_t damage_estimate_rows(const struct damage *damage, struct box box);

/* Goes through the marks of one row of tiles from left to right, as boxes that do not overlap. No
 * box reaches into a tile that has no mark. */
struct damage_walk {
    const uint32_t *tile, *end;
    struct point corner; /* of `tile` */
    int32_t waste;       /* the unmarked pixels that a box may take in with one more tile */
};

struct damage_walk damage_walk_row(const struct damage *damage, int32_t row);
bool damage_next_box(struct damage_walk *walk, struct box *box);
