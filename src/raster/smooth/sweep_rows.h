/* The sweep, written once for blocks of any width. Between a row's marked units the coverage is
 * constant, so those gaps are skipped or filled. A tier's file defines these and then includes
 * this:
 *
 *   SWEEP_TIER               the name of its function
 *   LANES                    the pixels in a block: a power of two up to 8
 *   total, total_zero, total_value      a row's running sum
 *   cover, cover_read        a block's coverage, from cells that are then cleared
 *   cover_store              the same as bytes
 *   ink, ink_of              a colour, made ready
 *   ink_blend, ink_fill      a block of pixels through its coverage, and overwritten
 */
#pragma once

#include <string.h>

#include "raster/color.h"
#include "raster/span/span.h"

#define SWEEP_INLINE static inline __attribute__((always_inline))

enum {
    LONG_GAP = 128, /* from here on, a call to the span kernel's aligned loop pays */
    LOOK_AHEAD = 6, /* rows */
};

/* Columns count from the strip's first. `room` is how many lie in the clip. */
struct sweep {
    const struct pen *pen;
    int32_t width, room, unit_shift;
    int fold;
};

/* The cells from `x` to the next marked unit, cut down to whole blocks; or -1 if there is none. */
SWEEP_INLINE int32_t gap_at(uint64_t marks, int32_t x, int32_t unit_shift)
{
    int32_t unit = x >> unit_shift;
    if (!(marks >> unit))
        return -1;
    return max32(((unit + __builtin_ctzll(marks >> unit)) << unit_shift) - x, 0) & -LANES;
}

static void blend_gap(const struct pen *pen, uint32_t *to, int32_t count, uint32_t coverage)
{
    const struct span_kernels *kernels = span_kernels_for(pen->simd);
    uint32_t color = color_scale(pen->paint.color, coverage);
    if (count > 0)
        (color >= 0xff000000 ? kernels->fill : kernels->blend)(to, count, color);
}

/* The pixels past the clip may be another thread's, so a block that reaches them goes by a copy. */
static void blend_last_block(uint32_t *row, int32_t x, int32_t room, cover coverage, ink color,
                             bool opaque)
{
    uint32_t copy[LANES] = {0};
    if (x >= room)
        return;
    memcpy(copy, row + x, (size_t)(room - x) * sizeof *row);
    ink_blend(&color, copy, coverage, opaque);
    memcpy(row + x, copy, (size_t)(room - x) * sizeof *row);
}

SWEEP_INLINE void sweep_color_row(struct sweep sweep, int32_t *cells, uint64_t marks, uint32_t *row,
                                  const ink *color, bool opaque)
{
    total sum = total_zero();
    int32_t x = __builtin_ctzll(marks) << sweep.unit_shift;
    for (;;) {
        cover coverage = cover_read(cells + x, &sum, sweep.fold);
        if (x + LANES <= sweep.room)
            ink_blend(color, row + x, coverage, opaque);
        else
            blend_last_block(row, x, sweep.room, coverage, *color, opaque);
        x += LANES;

        int32_t gap = gap_at(marks, x, sweep.unit_shift);
        if (gap < 0)
            break;
        if (gap == 0)
            continue;
        uint32_t level = sweep_coverage(total_value(sum), sweep.fold);
        if (opaque && level == 255 && gap < LONG_GAP && x + gap <= sweep.room) {
            for (int32_t i = 0; i < gap; i += LANES)
                ink_fill(color, row + x + i);
        } else if (level) {
            blend_gap(sweep.pen, row + x, min32(gap, sweep.room - x), level);
        }
        x += gap;
    }
    /* Edges beyond the clip were left out, so the shape may still be open. */
    if (total_value(sum) && x < sweep.width)
        blend_gap(sweep.pen, row + x, sweep.width - x,
                  sweep_coverage(total_value(sum), sweep.fold));
}

SWEEP_INLINE void sweep_color(struct sweep sweep, struct strip *strip, bool opaque)
{
    const struct pen *pen = sweep.pen;
    ink color = ink_of(pen->paint.color);
    ptrdiff_t stride = pen->stride;
    uint32_t *pixels = pen->pixels + strip->box.y0 * stride + strip->box.x0;
    for (int32_t i = 0, rows = strip->box.y1 - strip->box.y0; i < rows; i++) {
        uint64_t marks = strip->marks[i];
        strip->marks[i] = 0;
        if (marks)
            sweep_color_row(sweep, strip->cells + i * strip->stride, marks, pixels + i * stride,
                            &color, opaque);
    }
}

/* Any other paint gets coverage as bytes, which wait in the scratch until a gap comes. */
static void sweep_paint_row(struct sweep sweep, int32_t *cells, uint64_t marks, int32_t left,
                            int32_t y)
{
    uint8_t *bytes = sweep.pen->workspace->scratch;
    total sum = total_zero();
    int32_t x = __builtin_ctzll(marks) << sweep.unit_shift, from = x, gap = 0;
    while (gap >= 0) {
        cover_store(bytes + x, cover_read(cells + x, &sum, sweep.fold));
        x += LANES;
        gap = gap_at(marks, x, sweep.unit_shift);
        if (gap >= 0 && gap < 16)
            continue;
        int32_t end = gap < 0 ? max32(x, sweep.width) : x + gap;
        uint32_t level = sweep_coverage(total_value(sum), sweep.fold);
        if (level > 0 && level < 255) {
            memset(bytes + x, (int)level, end - x);
            x = end;
        }
        span_paint_mask(sweep.pen, y, left + from, left + min32(x, sweep.width), bytes + from);
        if (level == 255)
            span_paint(sweep.pen, y, left + x, left + min32(end, sweep.width));
        from = x = end;
    }
}

void SWEEP_TIER(const struct pen *pen, struct strip *strip, bool even_odd)
{
    struct box box = strip->box;
    struct sweep sweep = {pen, box.x1 - box.x0, pen->clip.x1 - box.x0, strip->unit_shift,
                          sweep_fold(even_odd)};
    if (pen->paint.shader || pen->paint.replace) {
        for (int32_t i = 0; i < box.y1 - box.y0; i++) {
            if (strip->marks[i])
                sweep_paint_row(sweep, strip->cells + i * strip->stride, strip->marks[i], box.x0,
                                box.y0 + i);
            strip->marks[i] = 0;
        }
    } else if (pen->paint.color >= 0xff000000) {
        sweep_color(sweep, strip, true);
    } else {
        sweep_color(sweep, strip, false);
    }
}
