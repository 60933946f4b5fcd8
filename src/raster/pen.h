/* Where a shape's pixels go, and in what colour. */
#pragma once

#include "base/box.h"
#include "base/simd.h"
#include "raster/workspace.h"

/* A colour that varies from pixel to pixel. `fetch` writes the premultiplied colours of `count`
 * pixels from (x, y) rightwards; a pixel's colour never depends on where the run began. */
struct shader {
    void (*fetch)(const struct shader *shader, int32_t x, int32_t y, int32_t count, uint32_t *out);
    bool opaque;
};

struct paint {
    uint32_t color;              /* premultiplied; used when there is no shader */
    bool replace;                /* store `color` as it is instead of blending it */
    const struct shader *shader; /* or NULL */
};

/* Pixel (x, y) is pixels[y * stride + x]. Only pixels inside `clip` are read or written: another
 * thread may be drawing next to them. The clip lies within 0 to 16,384 on both axes. */
struct pen {
    uint32_t *pixels;
    ptrdiff_t stride;
    struct box clip;
    struct paint paint;
    enum simd_tier simd;
    struct workspace *workspace;
};
