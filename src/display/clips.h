/* The rectangles that tell a device which parts of a buffer have changed. */
#pragma once

#include "display/box_list.h"
#include "display/convert/convert.h"

enum {
    CLIPS_MAX = 256 /* the kernel's limit for DIRTYFB */
};

/* In panel coordinates. No box is empty or reaches past the panel. They may overlap. */
struct clips {
    int count;
    struct box boxes[CLIPS_MAX];
};

/* Covers a list that is not empty, by joining its boxes until they are few enough. That uses the
 * list up. Returns the sum of the clips' areas. */
int64_t clips_from_list(struct clips *clips, struct box_list *list,
                        const struct conversion *conversion);
