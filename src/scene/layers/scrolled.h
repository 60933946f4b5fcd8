/* Reads the pixels that a scrolled layer shows. Between whole pixels they are interpolated, so that
 * a slow marquee moves by the same distance in every frame. */
#pragma once

#include "scene/layers/stack.h"

enum {
    SCROLLED_RUN_MAX = 512
};

struct scrolled {
    struct plane pixels;
    struct point size;
    struct point origin;   /* where on the screen the layer's first copy starts, rounded up */
    struct point fraction; /* how much of the next column and row is mixed in, in 256ths */
};

struct scrolled scrolled_of(const struct layer *layer);

/* The part of the window that shows the first copy's own pixels, which may be empty. */
struct box scrolled_plain_box(const struct scrolled *scrolled, struct box window);

/* The pixels from (x, y) rightwards, which is a point of the window on the screen. `count` may be
 * lowered. They are in the layer or in `scratch`. */
const uint32_t *scrolled_read(const struct scrolled *scrolled, int32_t x, int32_t y, int32_t *count,
                              uint32_t scratch[2][SCROLLED_RUN_MAX]);
