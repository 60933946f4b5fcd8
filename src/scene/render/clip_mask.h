/* Makes the coverage of a shape clip. Only its rim is stored pixel by pixel. */
#pragma once

#include "scene/render/render.h"

/* A run of pixels that the clip does not let through whole. */
struct clip_gap {
    const struct clip_gap *next; /* to the right */
    int16_t x0, x1;
    bool outside; /* it lets nothing through, and has no coverage */
    uint8_t coverage[];
};

struct clip_row {
    const struct clip_gap *gaps;
    int32_t x0, x1; /* around the pixels that have any coverage */
};

/* Makes the mask's rows, for its area on a layer with those bounds. */
bool clip_mask_prepare(struct clip_mask *mask, struct box bounds, const struct preparer *preparer,
                       struct refusal *refusal);

static inline const struct clip_row *clip_mask_row(const struct clip_mask *mask, int32_t y)
{
    return &mask->rows[y - mask->area.y0];
}
