/* Draws the ops that read other rows than they write, and so cannot be drawn in bands. */
#pragma once

#include "scene/render/tagging.h"

/* What the op needs on a layer with those bounds: bytes of scratch memory in each workspace, and
 * words of render.barrier_memory. Its op_box is not empty, and its clip's mask is prepared. */
size_t barrier_scratch(const struct op *op, struct box bounds);
size_t barrier_words(const struct op *op, struct box bounds);

/* Draws on the target's pixels and tags. `pen` is for thread 0, and its clip is the op_box.
 * Returns a box around the pixels that may have changed. */
struct box barrier_draw(const struct render *render, const struct tagger *tagger,
                        const struct op *op, struct pen pen, struct box bounds);
