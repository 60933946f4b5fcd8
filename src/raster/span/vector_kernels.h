/* The kernels, written once for vectors of any width. A tier's file defines these and then includes
 * this one:
 *
 *   SPAN_TIER                      the name of its table
 *   vec, LANES                     a vector of that many pixels
 *   vec_splat, vec_load, vec_store
 *   vec_stream, vec_fence          an aligned store that may bypass the cache; a wait for those
 *   vec_load_few, vec_store_few    for 1 to LANES - 1 pixels; a pixel may take several lanes
 *   vec_factor, vec_coverage, vec_coverage_few, vec_inverse_alpha
 *                                  a factor for each lane: one number, bytes, or 255 - alpha
 *   vec_scale, vec_add             times a factor over 255; a saturating sum
 *   vec_is_zero, vec_is_opaque     in every lane
 *   tint, tint_of, tint_over       one colour, prepared for blending over many pixels
 *
 * No loop has a pixel-by-pixel tail. The last vector of a run overlaps the one before it, and is
 * worked out first, from pixels that have not been blended yet. */
#pragma once

#include "raster/span/tiers.h"

#include <string.h>

#define KERNEL_INLINE static inline __attribute__((always_inline))

KERNEL_INLINE vec vec_over(vec source, vec under)
{
    return vec_add(source, vec_scale(under, vec_inverse_alpha(source)));
}

/* The first pixel after `to` at which a vector is aligned. */
KERNEL_INLINE uint32_t *next_aligned(uint32_t *to)
{
    return to + LANES - (uintptr_t)to / sizeof *to % LANES;
}

KERNEL_INLINE void fill_run(uint32_t *to, int32_t count, vec color)
{
    if (count < LANES) {
        vec_store_few(to, count, color);
        return;
    }
    uint32_t *last = to + count - LANES;
    vec_store(to, color);
    if (count > 4 * LANES) {
        uint32_t *next = next_aligned(to);
        for (; next < last - LANES; next += 2 * LANES) {
            vec_store(next, color);
            vec_store(next + LANES, color);
        }
        vec_store(next < last ? next : last, color);
    } else if (count > 2 * LANES) {
        vec_store(to + LANES, color);
        vec_store(last - LANES, color);
    }
    vec_store(last, color);
}

KERNEL_INLINE void blend_run(uint32_t *to, int32_t count, const tint *color)
{
    if (count < LANES) {
        vec_store_few(to, count, tint_over(color, vec_load_few(to, count)));
        return;
    }
    uint32_t *last = to + count - LANES;
    vec head = tint_over(color, vec_load(to));
    vec tail = tint_over(color, vec_load(last));
    for (uint32_t *next = count > 4 * LANES ? next_aligned(to) : to + LANES; next < last;
         next += LANES)
        vec_store(next, tint_over(color, vec_load(next)));
    vec_store(to, head);
    vec_store(last, tail);
}

static void fill(uint32_t *to, int32_t count, uint32_t color)
{
    if (count > 0)
        fill_run(to, count, vec_splat(color));
}

static void blend(uint32_t *to, int32_t count, uint32_t color)
{
    tint ready = tint_of(color);
    if (count > 0)
        blend_run(to, count, &ready);
}

static void fill_runs(const struct span_run *runs, size_t count, uint32_t color)
{
    vec ready = vec_splat(color);
    for (size_t i = 0; i < count; i++)
        fill_run(runs[i].to, runs[i].count, ready);
}

static void blend_runs(const struct span_run *runs, size_t count, uint32_t color)
{
    tint ready = tint_of(color);
    for (size_t i = 0; i < count; i++)
        blend_run(runs[i].to, runs[i].count, &ready);
}

static void fill_box(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height, uint32_t color)
{
    vec ready = vec_splat(color);
    if (width >= LANES && width <= 2 * LANES) {
        for (uint32_t *row = to; height > 0; height--, row += stride) {
            vec_store(row, ready);
            vec_store(row + width - LANES, ready);
        }
        return;
    }
    for (int32_t y = 0; y < height; y++)
        fill_run(to + y * stride, width, ready);
}

enum {
    LINE_PIXELS = 16, /* in a cache line */
    ROWS_AHEAD = 4,
    WIDE_MASK = 40,
};

KERNEL_INLINE void prefetch_run(const uint32_t *from, int32_t count)
{
    for (int32_t i = 0; i < count; i += LINE_PIXELS)
        __builtin_prefetch(from + i);
    __builtin_prefetch(from + count - 1);
}

static void blend_box(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height, uint32_t color)
{
    tint ready = tint_of(color);
    if (width >= LANES && width <= 2 * LANES) {
        for (uint32_t *row = to; height > 0; height--, row += stride) {
            vec head = vec_load(row), tail = vec_load(row + width - LANES);
            vec_store(row, tint_over(&ready, head));
            vec_store(row + width - LANES, tint_over(&ready, tail));
        }
        return;
    }
    /* Rows of this width are too short for the processor's own prefetcher, so they are prefetched
     * here. */
    int32_t fetched = width > 2 * LINE_PIXELS && width <= 8 * LINE_PIXELS ? height : 0;
    for (int32_t y = 0; y < height; y++) {
        if (y + ROWS_AHEAD < fetched)
            prefetch_run(to + (y + ROWS_AHEAD) * stride, width);
        blend_run(to + y * stride, width, &ready);
    }
}

/* Blends through a coverage mask. The source is `from`, or `color` if `from` is NULL. */
KERNEL_INLINE void mask_run(uint32_t *to, int32_t count, const uint32_t *from, vec color,
                            const uint8_t *coverage)
{
    if (count < LANES) {
        if (count <= 0)
            return;
        vec source = from ? vec_load_few(from, count) : color;
        source = vec_scale(source, vec_coverage_few(coverage, count));
        vec_store_few(to, count, vec_over(source, vec_load_few(to, count)));
        return;
    }
    int32_t last = count - LANES;
    vec tail = vec_scale(from ? vec_load(from + last) : color, vec_coverage(coverage + last));
    tail = vec_over(tail, vec_load(to + last));
    for (int32_t i = 0; i < last; i += LANES) {
        vec source = vec_scale(from ? vec_load(from + i) : color, vec_coverage(coverage + i));
        vec_store(to + i, vec_over(source, vec_load(to + i)));
    }
    vec_store(to + last, tail);
}

static void blend_mask(uint32_t *to, int32_t count, uint32_t color, const uint8_t *coverage)
{
    mask_run(to, count, NULL, vec_splat(color), coverage);
}

static void blend_mask_box(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height,
                           uint32_t color, const uint8_t *coverage, ptrdiff_t pitch)
{
    vec ready = vec_splat(color);
    /* A wide mask has long empty and full stretches, which need no blending. */
    int32_t tested = width >= WIDE_MASK ? (width - LANES) & -LANES : 0;
    const uint64_t full = UINT64_MAX >> (64 - 8 * LANES);
    for (; height > 0; height--, to += stride, coverage += pitch) {
        for (int32_t i = 0; i < tested; i += LANES) {
            uint64_t bytes = 0;
            memcpy(&bytes, coverage + i, LANES);
            if (bytes == full && color >= 0xff000000)
                vec_store(to + i, ready);
            else if (bytes)
                vec_store(to + i,
                          vec_over(vec_scale(ready, vec_coverage(coverage + i)), vec_load(to + i)));
        }
        mask_run(to + tested, width - tested, NULL, ready, coverage + tested);
    }
}

__attribute__((nonnull)) static void over_mask(uint32_t *to, int32_t count, const uint32_t *from,
                                               const uint8_t *coverage)
{
    mask_run(to, count, from, vec_splat(0), coverage);
}

/* The C library's memcpy is tuned for each CPU, but costs a call that a short run need not pay. */
static void copy(uint32_t *to, int32_t count, const uint32_t *from)
{
    if (count < LANES || count > 8 * LANES) {
        memcpy(to, from, (size_t)count * sizeof *to);
        return;
    }
    int32_t last = count - LANES;
    for (int32_t i = 0; i < last; i += LANES)
        vec_store(to + i, vec_load(from + i));
    vec_store(to + last, vec_load(from + last));
}

static void over(uint32_t *to, int32_t count, const uint32_t *from, uint32_t opacity)
{
    vec factor = vec_factor(opacity);
    if (count < LANES) {
        if (count <= 0)
            return;
        vec source = vec_scale(vec_load_few(from, count), factor);
        vec_store_few(to, count, vec_over(source, vec_load_few(to, count)));
        return;
    }
    int32_t last = count - LANES;
    vec tail = vec_over(vec_scale(vec_load(from + last), factor), vec_load(to + last));
    for (int32_t i = 0; i < last; i += LANES) {
        /* Layers and icons have long transparent or opaque stretches, which need no blending. */
        vec source = vec_load(from + i);
        if (vec_is_zero(source))
            continue;
        if (opacity != 255)
            source = vec_over(vec_scale(source, factor), vec_load(to + i));
        else if (!vec_is_opaque(source))
            source = vec_over(source, vec_load(to + i));
        vec_store(to + i, source);
    }
    vec_store(to + last, tail);
}

/* Black at some alpha, blended over a pixel, scales its colour. The two alphas saturate at 255. */
static void fade(uint32_t *to, int32_t count, const uint32_t *from, const uint32_t *under,
                 uint32_t opacity)
{
    tint upper = tint_of((255 - opacity) << 24), lower = tint_of(opacity << 24);
    if (count < LANES) {
        span_portable.fade(to, count, from, under, opacity);
        return;
    }
    for (int32_t next = 0, last = count - LANES; next < count; next += LANES) {
        int32_t i = min32(next, last);
        vec_store(to + i, vec_add(tint_over(&upper, vec_load(from + i)),
                                  tint_over(&lower, vec_load(under + i))));
    }
}

static bool box_is_color(const uint32_t *from, ptrdiff_t stride, int32_t width, int32_t height,
                         uint32_t color)
{
    if (width < LANES)
        return span_portable.box_is_color(from, stride, width, height, color);
    vec wanted = vec_splat(color), differences = vec_splat(0);
    if (width == LINE_PIXELS) {
        for (; height > 0; height--, from += stride) {
            __builtin_prefetch(from + 4 * LINE_PIXELS);
#pragma GCC unroll 4
            for (int32_t x = 0; x < LINE_PIXELS; x += LANES)
                differences |= vec_load(from + x) ^ wanted;
        }
    }
    for (; height > 0; height--, from += stride)
        for (int32_t x = 0; x < width; x += LANES)
            differences |= vec_load(from + min32(x, width - LANES)) ^ wanted;
    return vec_is_zero(differences);
}

static void over_copy(uint32_t *to, int32_t count, const uint32_t *from, const uint32_t *under)
{
    if (count < LANES) {
        span_portable.over_copy(to, count, from, under);
        return;
    }
    for (int32_t next = 0, last = count - LANES; next < count; next += LANES) {
        int32_t i = min32(next, last);
        vec source = vec_load(from + i), lower = vec_load(under + i);
        vec_store(to + i, vec_is_zero(source) ? lower : vec_over(source, lower));
    }
}

/* Only whole cache lines are streamed. */
static void fade_box_streamed(struct plane to, struct plane from, struct plane under,
                              struct box box, uint32_t opacity)
{
    tint upper = tint_of((255 - opacity) << 24), lower = tint_of(opacity << 24);
    for (int32_t y = box.y0, width = box.x1 - box.x0; y < box.y1; y++) {
        uint32_t *row = plane_at(to, box.x0, y);
        const uint32_t *a = plane_at(from, box.x0, y), *b = plane_at(under, box.x0, y);
        int32_t i = min32((int32_t)(-(uintptr_t)row / sizeof *row % LINE_PIXELS), width);
        if (i > 0)
            fade(row, i, a, b, opacity);
        for (int32_t end = i + ((width - i) & -LINE_PIXELS); i < end; i += LANES)
            vec_stream(row + i, vec_add(tint_over(&upper, vec_load(a + i)),
                                        tint_over(&lower, vec_load(b + i))));
        if (i < width)
            fade(row + i, width - i, a + i, b + i, opacity);
    }
    vec_fence();
}

const struct span_kernels SPAN_TIER = {
    fill,      blend,          blend_mask,   copy,       over,
    fade,      over_mask,      fill_runs,    blend_runs, fill_box,
    blend_box, blend_mask_box, box_is_color, over_copy,  fade_box_streamed,
};
