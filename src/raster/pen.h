/* Where a shape's pixels go, and in what colour. */
#pragma once

#include "base/damage.h"
#include "base/simd.h"
#include "raster/workspace.h"

/* A colour that varies from pixel to pixel. `fetch` writes the premultiplied colours of `count`
 * pixels from (x, y) rightwards; a pixel's colour never depends on where the run began. */
struct shader {
    void (*fetch)(const struct shader *shader, int32_t x, int32_t y, int32_t count, uint32_t *out);
    bool opaque;
    int32_t mirror; /* unless it is 0, rows y and mirror - y have the same colours */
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
    struct damage *damage; /* for pen_mark; NULL if the caller has marked the whole clip */
};

/* A shape marks every pixel that it covers, whatever the paint, with boxes inside the clip. A box
 * may be empty, and may hold pixels that are not covered. */
static inline void pen_mark(const struct pen *pen, struct box box)
{
    if (pen->damage)
        damage_add(pen->damage, box);
}
