/* The recording of ops under a shape clip or a shadow, which is kept out of record.c's short path.
 */
#pragma once

#include "scene/record/painter_private.h"

/* Gives the recorded state the mask of the present shape clip, if there is one. */
bool effects_record_clip(struct painter *painter, struct fault *fault);

/* Adds the op that has been filled in past the end of the list, after its shadow. `bounds` are not
 * yet cut. */
bool effects_add_op(struct painter *painter, struct box bounds, struct fault *fault);
