/* What shape clips, shadows and blurs cost, in the nanoseconds of op_cost, on a layer with those
 * `bounds`. Measuring takes time too, so it may stop once the cost is over `enough`. */
#pragma once

#include "scene/layers/buffer.h"
#include "scene/record/display_list.h"

enum {
    STRIP_WORDS = 2 * LAYER_SIDE_MAX
};

/* Drawing that needs working memory for each pixel goes through a box this many rows at a time. */
static inline int32_t strip_rows(struct box box)
{
    return STRIP_WORDS / max32(box.x1 - box.x0, 1);
}

/* The cost of making a mask. This also sets its `rim_cost`. */
uint64_t effect_cost_of_mask(struct clip_mask *mask, struct box bounds, uint64_t enough);

/* The whole cost of an op that is not simple, and whose op_box is not empty. Its mask must have
 * been measured. */
uint64_t effect_cost(const struct op *op, struct box bounds, uint64_t enough);
