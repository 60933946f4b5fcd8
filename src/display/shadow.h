/* The shadow is a copy of the composed screen in ordinary memory, for --skip-unchanged. Damaged
 * pixels are compared with it, so the device's buffers, which are often write-combined, are never
 * read. */
#pragma once

#include "base/damage.h"
#include "base/plane.h"
#include "display/convert/convert.h"
#include "display/display.h"

struct shadow {
    struct plane pixels;   /* no words while there is no shadow */
    size_t bytes;          /* of all its memory */
    uint32_t shown_bits;   /* the bits of a pixel that can make a difference on the panel */
    struct damage changed; /* what shadow_update has found; the caller clears it */
};

/* The shadow starts black. Returns false if there is no memory. */
bool shadow_init(struct shadow *shadow, struct box screen, const struct conversion *conversion);
void shadow_finish(struct shadow *shadow);

/* Fetches the damaged pixels, copies those that differ into the shadow, and marks them in
 * `changed`. The damage's area is the screen. `scratch` has room for DISPLAY_SCRATCH pixels. */
void shadow_update(struct shadow *shadow, const struct damage *damage,
                   const struct display_listener *listener, uint32_t *scratch);
