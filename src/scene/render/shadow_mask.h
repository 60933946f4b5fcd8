/* Works out a shadow's coverage before the frame is drawn. */
#pragma once

#include "scene/record/shadow.h"
#include "scene/render/render.h"

/* `visible` is its op's op_box, and is not empty. */
bool shadow_prepare(struct shadow *shadow, struct box visible, const struct preparer *preparer,
                    struct fault *fault);
