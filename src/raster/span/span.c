/* Chooses the kernel that applies a paint. */
#include "raster/span/tiers.h"

const struct span_kernels *span_kernels_for(enum simd_tier tier)
{
    static const struct span_kernels *const tiers[SIMD_TIER_COUNT] = {
        [SIMD_NONE] = &span_portable,
#if HAVE_SSE2
        [SIMD_SSE2] = &span_sse2,
#endif
#if HAVE_AVX2
        [SIMD_AVX2] = &span_avx2,
#endif
#if HAVE_NEON
        [SIMD_NEON] = &span_neon,
#endif
    };
    return tiers[tier] ? tiers[tier] : &span_portable;
}

void span_paint(const struct pen *pen, int32_t y, int32_t x0, int32_t x1)
{
    if (x0 >= x1)
        return;
    const struct span_kernels *kernels = span_kernels_for(pen->simd);
    const struct shader *shader = pen->paint.shader;
    uint32_t *to = pen->pixels + y * pen->stride + x0;
    int32_t count = x1 - x0;

    if (paint_is_store(&pen->paint)) {
        kernels->fill(to, count, pen->paint.color);
    } else if (!shader) {
        kernels->blend(to, count, pen->paint.color);
    } else if (shader->opaque || pen->paint.replace) {
        shader->fetch(shader, x0, y, count, to);
    } else {
        shader->fetch(shader, x0, y, count, pen->workspace->row);
        kernels->over(to, count, pen->workspace->row, 255);
    }
}

void span_paint_mask(const struct pen *pen, int32_t y, int32_t x0, int32_t x1,
                     const uint8_t *coverage)
{
    if (x0 >= x1)
        return;
    const struct shader *shader = pen->paint.shader;
    uint32_t *to = pen->pixels + y * pen->stride + x0;
    int32_t count = x1 - x0;
    if (shader)
        shader->fetch(shader, x0, y, count, pen->workspace->row);

    if (pen->paint.replace) {
        for (int32_t i = 0; i < count; i++) {
            if (coverage[i] >= 128)
                to[i] = shader ? pen->workspace->row[i] : pen->paint.color;
        }
    } else if (shader) {
        span_kernels_for(pen->simd)->over_mask(to, count, pen->workspace->row, coverage);
    } else {
        span_kernels_for(pen->simd)->blend_mask(to, count, pen->paint.color, coverage);
    }
}

/* A row whose mirror image is in the box too is worked out once, and copied. */
static void shade_box(const struct pen *pen, struct box box)
{
    const struct shader *shader = pen->paint.shader;
    for (int32_t y = box.y0; y < box.y1; y++) {
        int32_t twin = shader->mirror - y;
        bool paired = shader->opaque && twin >= box.y0 && twin < box.y1;
        if (paired && twin < y)
            continue;
        span_paint(pen, y, box.x0, box.x1);
        if (paired && twin > y)
            span_kernels_for(pen->simd)->copy(pen->pixels + twin * pen->stride + box.x0,
                                              box.x1 - box.x0,
                                              pen->pixels + y * pen->stride + box.x0);
    }
}

void span_paint_box(const struct pen *pen, struct box box)
{
    if (box_is_empty(box))
        return;
    if (pen->paint.shader) {
        shade_box(pen, box);
        return;
    }
    const struct span_kernels *kernels = span_kernels_for(pen->simd);
    (paint_is_store(&pen->paint) ? kernels->fill_box : kernels->blend_box)(
        pen->pixels + box.y0 * pen->stride + box.x0, pen->stride, box.x1 - box.x0, box.y1 - box.y0,
        pen->paint.color);
}

void span_paint_runs(const struct pen *pen, const struct span_run *runs, size_t count)
{
    const struct span_kernels *kernels = span_kernels_for(pen->simd);
    (paint_is_store(&pen->paint) ? kernels->fill_runs : kernels->blend_runs)(runs, count,
                                                                             pen->paint.color);
}
