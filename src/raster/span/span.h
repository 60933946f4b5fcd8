/* Shapes reach the pixels as spans: runs of pixels in one row. Every SIMD tier gives the same
 * result, and none reads or writes outside the run. */
#pragma once

#include "base/plane.h"
#include "raster/pen.h"

struct span_run {
    uint32_t *to;
    int32_t count;
};

/* A single `color` is premultiplied, except for the fills. A count of 0 does nothing. */
struct span_kernels {
    /* to = color */
    void (*fill)(uint32_t *to, int32_t count, uint32_t color);
    /* to = color over to */
    void (*blend)(uint32_t *to, int32_t count, uint32_t color);
    /* to = (color * coverage / 255) over to */
    void (*blend_mask)(uint32_t *to, int32_t count, uint32_t color, const uint8_t *coverage);
    /* to = from; they do not overlap */
    void (*copy)(uint32_t *to, int32_t count, const uint32_t *from);
    /* to = (from * opacity / 255) over to; channels saturate if `from` is not premultiplied */
    void (*over)(uint32_t *to, int32_t count, const uint32_t *from, uint32_t opacity);
    /* to = (from * opacity / 255) over under, where both are opaque */
    void (*fade)(uint32_t *to, int32_t count, const uint32_t *from, const uint32_t *under,
                 uint32_t opacity);
    /* to = (from * coverage / 255) over to */
    void (*over_mask)(uint32_t *to, int32_t count, const uint32_t *from, const uint8_t *coverage);

    /* `fill` and `blend` for many runs at the price of one call. No run or box is empty. */
    void (*fill_runs)(const struct span_run *runs, size_t count, uint32_t color);
    void (*blend_runs)(const struct span_run *runs, size_t count, uint32_t color);
    void (*fill_box)(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height, uint32_t color);
    void (*blend_box)(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height,
                      uint32_t color);
    /* `blend_mask` for a box, whose rows of coverage are `pitch` bytes apart. */
    void (*blend_mask_box)(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height,
                           uint32_t color, const uint8_t *coverage, ptrdiff_t pitch);
    /* Whether every pixel of a box has that value. It is meant for narrow boxes that are read from
     * left to right, and prefetches accordingly. */
    bool (*box_is_color)(const uint32_t *from, ptrdiff_t stride, int32_t width, int32_t height,
                         uint32_t color);
    /* `copy` of `under` and then `over` at full opacity, in one pass that never reads `to`. */
    void (*over_copy)(uint32_t *to, int32_t count, const uint32_t *from, const uint32_t *under);
    /* `fade` for a box that will not be read again, such as a panel's. On x86 its stores bypass the
     * cache, which saves loading the lines that they replace. */
    void (*fade_box_streamed)(struct plane to, struct plane from, struct plane under,
                              struct box box, uint32_t opacity);
};

const struct span_kernels *span_kernels_for(enum simd_tier tier);

/* Paints columns x0 to x1 - 1 of row y with the pen's paint. They must be inside the clip. */
void span_paint(const struct pen *pen, int32_t y, int32_t x0, int32_t x1);

/* Like span_paint, with one coverage byte for each pixel. A `replace` paint is stored in the pixels
 * that are at least half covered. */
void span_paint_mask(const struct pen *pen, int32_t y, int32_t x0, int32_t x1,
                     const uint8_t *coverage);

/* Paints a box, which must be inside the clip and may be empty. */
void span_paint_box(const struct pen *pen, struct box box);

/* Paints many runs. The paint must have no shader. */
void span_paint_runs(const struct pen *pen, const struct span_run *runs, size_t count);

/* Whether the paint blends one colour. Any other goes through span_paint_mask. */
static inline bool paint_is_solid(const struct paint *paint)
{
    return !paint->shader && !paint->replace;
}

/* Whether painting a pixel just stores paint->color, so that painting it twice does no harm. */
static inline bool paint_is_store(const struct paint *paint)
{
    return !paint->shader && (paint->replace || paint->color >= 0xff000000);
}
