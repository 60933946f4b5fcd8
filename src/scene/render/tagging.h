/* Applies ops to a layer's plane of tag ids. An area's pixels are subtracted from the counts before
 * it is drawn on and added again afterwards, so the rasterisers need to know nothing about tags. */
#pragma once

#include "scene/render/render.h"

struct tagger {
    struct tag_state *state;
    struct plane ids;
    struct renderer *renderer;
};

/* For any op except a barrier. `box` is its op_box, and is not empty. */
void tagging_apply(const struct tagger *tagger, const struct op *op, struct box box);

/* The same for a copy. `saved` has room for clipping_count of the box. */
void tagging_copy(const struct tagger *tagger, const struct op *op, struct box box,
                  uint32_t *saved);

/* Between these two, the pen gives the op's tag to the pixels that it draws in `box`. */
struct pen tagging_begin(const struct tagger *tagger, const struct op *op, struct box box);
void tagging_end(const struct tagger *tagger, struct box box, struct box drawn);

/* After a resize, copies the ids in `box` from the target before, and forgets the rest. */
void tagging_inherit(const struct tagger *tagger, struct plane before, struct box box);
