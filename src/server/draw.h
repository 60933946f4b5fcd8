/* Requests about drawing, turned into calls on a painter. The reader has checked each field's own
 * range; what is checked here is how fields fit together. */
#pragma once

#include "scene/painter.h"
#include "wire.h"

/* `color` to `layer`. */
bool draw_state(struct painter *painter, const struct wire_request *request, struct fault *fault);

/* `clear` to `layer_ensure`. */
bool draw_command(struct painter *painter, const struct wire_request *request, struct fault *fault);

/* `image_create` to `mask_destroy`. `fd` came with the request, or is -1. */
bool draw_resource(struct painter *painter, const struct wire_request *request, int fd,
                   struct fault *fault);
