/* Damage as a list of boxes that do not overlap, in the order of their top rows. */
#pragma once

#include "base/damage.h"

struct box_list {
    int32_t count;
    int64_t area;
    struct box bounds;
    struct box *boxes;
    int32_t *newest; /* for each column of tiles, the last box that began in it; may be stale */
};

/* The memory that box_list_init needs, which must be zeros. The screen starts at (0, 0). */
size_t box_list_bytes(struct box screen);
void box_list_init(struct box_list *list, struct box screen, void *memory);

/* Lists the damage. A box is joined to the one above it if both have the same columns. */
void box_list_fill(struct box_list *list, const struct damage *damage);

/* Replaces the boxes with the one box around them all. */
void box_list_join_all(struct box_list *list);
