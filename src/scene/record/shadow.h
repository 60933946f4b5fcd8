/* What an OP_SHADOW is the shadow of. It stands in the display list just before those ops. */
#pragma once

#include "raster/paint/blur.h"
#include "raster/paint/box_shadow.h"
#include "scene/record/display_list.h"

/* A copy of an op, which is not cut to the clip or to the layer. */
struct caster {
    struct caster *next;
    struct box bounds;
    struct op op; /* its own bounds are not set */
};

struct shadow {
    struct draw_state state; /* its op's, with no tag and no gradient */
    struct point offset;
    struct blur blur;
    struct caster *casters, *last_caster;
    struct box source; /* around the casters, moved by the offset */

    /* The shadow of one upright box needs no blur pass. */
    bool is_box;
    uint8_t box_alpha;
    struct box_shadow_spec box;

    /* shadow_prepare sets the first for a box, and the second otherwise. */
    const struct box_shadow *box_shadow;
    struct mask mask;
    struct point mask_at;
};

static inline struct box box_grow(struct box box, int32_t by)
{
    return (struct box){box.x0 - by, box.y0 - by, box.x1 + by, box.y1 + by};
}

/* What must be blurred to get the pixels in `visible`. */
static inline struct box shadow_window(const struct shadow *shadow, struct box visible)
{
    int32_t reach = shadow->blur.reach;
    return box_intersect(box_grow(visible, reach), box_grow(shadow->source, reach));
}
