/* Drawing through a shape clip. The pixels that the clip does not let through whole are saved, the
 * op is drawn as if there were no clip, and the saved pixels are mixed back in. So the rasterisers
 * need to know nothing about clips, and the inside of one costs nothing. */
#pragma once

#include "scene/record/display_list.h"

/* The words that clipping_save stores for a box. For no mask that is 0, and the three calls after
 * this one do nothing. */
size_t clipping_count(const struct clip_mask *mask, struct box box);
void clipping_save(const struct clip_mask *mask, struct plane plane, struct box box,
                   uint32_t *saved);

/* With `ids`, nothing is mixed: a word is put back if it is less than half inside. */
void clipping_restore(const struct clip_mask *mask, struct plane plane, struct box box,
                      const uint32_t *saved, bool ids);

/* Stores the word in the pixels that are wholly outside. */
void clipping_fill_outside(const struct clip_mask *mask, struct plane plane, struct box box,
                           uint32_t word);

/* Draws an OP_CLIPPED, as op_draw does other ops. `saved` has room for STRIP_WORDS. */
void clipping_draw(const struct op *op, const struct pen *pen, bool ids, uint32_t *saved);
