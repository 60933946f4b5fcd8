/* What ops do to a layer's plane of tag ids. The pixels of an area are uncounted before it is drawn
 * on and counted again afterwards, so the rasterisers need know nothing of tags. */
#pragma once

#include "scene/commit/transaction.h"

enum {
    TALLY_STRIP = 2 * LAYER_SIDE_MAX
};

/* For finding the tags that a rectangle wholly covers. */
struct tag_tally {
    uint32_t cleared; /* this much of `under` is in use, and zero between ops */
    uint32_t seen_count;
    uint32_t under[LAYER_TAG_IDS];
    uint32_t seen[LAYER_TAG_IDS];
    uint32_t strip[TALLY_STRIP];
};

struct tagger {
    struct tag_state *state;
    struct plane ids;
    struct crew *crew;
    enum simd_tier simd;
};

/* Any op but a flood. `box` is its op_box, and not empty. */
void tagging_apply(const struct tagger *tagger, const struct op *op, struct box box);

/* Between these two, the pen gives the op's tag to the pixels that it draws in `box`. */
struct pen tagging_begin(const struct tagger *tagger, const struct op *op, struct box box);
void tagging_end(const struct tagger *tagger, struct box box, struct box drawn);

/* Takes over the ids in `box` from the target before, and forgets the rest. */
void tagging_inherit(const struct tagger *tagger, struct plane before, struct box box);
