/* Makes the coverage of a shape clip. Only its rim is stored pixel by pixel. */
#pragma once

#include "scene/render/render.h"

/* A run of pixels that the clip does not let through whole. Those from `rim_x0` to `rim_x1` have a
 * coverage, and the others are outside. */
struct clip_gap {
    const struct clip_gap *next; /* to the right */
    int16_t x0, rim_x0, rim_x1, x1;
    uint8_t coverage[];
};

struct clip_row {
    const struct clip_gap *gaps;
    int32_t x0, x1; /* around the pixels that have any coverage */
};

/* Makes the mask's rows, for its area on a layer with those bounds. If they would be those of
 * `before`, a prepared mask on that layer or NULL, they are shared. */
bool clip_mask_prepare(struct clip_mask *mask, const struct clip_mask *before, struct box bounds,
                       const struct preparer *preparer, struct refusal *refusal);

static inline const struct clip_row *clip_mask_row(const struct clip_mask *mask, int32_t y)
{
    return &mask->rows[y - mask->area.y0];
}
