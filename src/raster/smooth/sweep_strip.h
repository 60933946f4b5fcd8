/* From a strip's cells to pixels. Only marked blocks are read. Between them the coverage is
 * constant, so those gaps are skipped or filled.
 *
 * Mispredicted branches would be the main cost, so the strip is taken as one long row: the running
 * sum is back at zero where each real row ends. Gaps are noted, and filled afterwards. */
#pragma once

#include <endian.h>

#include "raster/smooth/sweep_solid.h"

#ifndef SWEEP_HAS_MARKS_TAKE
/* Returns 64 marks as the bits of a word, and clears them. */
static inline uint64_t marks_take(uint8_t *marks)
{
    uint64_t bits = 0, eight;
    for (int i = 0; i < 64; i += 8) {
        memcpy(&eight, marks + i, sizeof eight);
        bits |= (le64toh(eight) & 0x8040201008040201) * 0x0101010101010101 >> 56 << i;
    }
    memset(marks, 0, 64);
    return bits;
}
#endif

/* Converts a cell's index to its row and column in the strip. */
struct grid {
    uint32_t stride, per_stride, cell_count;
};

SWEEP_INLINE struct grid grid_of(const struct strip *strip)
{
    return (struct grid){strip->stride, UINT32_MAX / strip->stride + 1,
                         (strip->box.y1 - strip->box.y0) * strip->stride};
}

SWEEP_INLINE struct point grid_place(struct grid grid, uint32_t cell)
{
    uint32_t row = (uint32_t)((uint64_t)cell * grid.per_stride >> 32);
    return (struct point){(int32_t)(cell - row * grid.stride), (int32_t)row};
}

struct gap {
    uint32_t from, to, sum;
};
_Static_assert((SWEEP_CELLS / CELLS_BLOCK / 2 + 1) * sizeof(struct gap) <= WORKSPACE_SCRATCH,
               "the scratch holds a strip's gaps");

SWEEP_INLINE void fill_gaps(const struct pen *pen, const struct strip *strip, const struct gap *end,
                            const solid_color *color, bool opaque, int fold)
{
    struct grid grid = grid_of(strip);
    uint32_t *pixels = pen->pixels + strip->box.y0 * pen->stride + strip->box.x0;
    for (const struct gap *gap = pen->workspace->scratch; gap < end; gap++) {
        struct point at = grid_place(grid, gap->from);
        uint32_t *to = pixels + at.y * pen->stride + at.x, level = sweep_coverage(gap->sum, fold);
        int32_t count = (int32_t)(gap->to - gap->from);
        if (opaque && level == 255)
            solid_fill_run(color, to, count);
        else if (level)
            span_kernels_for(pen->simd)->blend(to, count, color_scale(pen->paint.color, level));
    }
}

SWEEP_INLINE void sweep_in_solid_color(const struct pen *pen, const struct strip *strip,
                                       bool opaque, int fold)
{
    struct grid grid = grid_of(strip);
    solid_color color = solid_color_of(pen->paint.color);
    ptrdiff_t stride = pen->stride;
    uint32_t *pixels = pen->pixels + strip->box.y0 * stride + strip->box.x0, next = 0;
    int32_t *cells = strip->cells, clip_width = pen->clip.x1 - strip->box.x0;
    struct gap *gap = pen->workspace->scratch;
    total sum = total_zero();
    for (uint32_t base = 0; base < grid.cell_count; base += 64 * CELLS_BLOCK) {
        for (uint64_t bits = marks_take(strip->marks + base / CELLS_BLOCK); bits;
             bits &= bits - 1) {
            uint32_t cell = base + __builtin_ctzll(bits) * CELLS_BLOCK;
            *gap = (struct gap){next, cell, total_value(sum)};
            gap += (cell != next) & (total_value(sum) << fold != 0);
            next = cell + CELLS_BLOCK;

            struct point at = grid_place(grid, cell);
            uint32_t *row = pixels + at.y * stride;
            for (int32_t i = 0; i < CELLS_BLOCK; i += LANES) {
                cover coverage = cover_read(cells + cell + i, &sum, fold);
                if (__builtin_expect(at.x + i + LANES <= clip_width, 1))
                    solid_blend(&color, row + at.x + i, coverage, opaque);
                else if (at.x + i < clip_width)
                    solid_blend_few(pen, row + at.x + i, clip_width - at.x - i, coverage);
            }
        }
    }
    fill_gaps(pen, strip, gap, &color, opaque, fold);
}

/* Paints `count` pixels of a row, whose coverage is in the scratch memory, and then `gap` pixels
 * that all have one coverage. */
static void paint_run(const struct pen *pen, const struct strip *strip, struct point from,
                      int32_t count, int32_t gap, uint32_t level)
{
    uint8_t *bytes = pen->workspace->scratch;
    int32_t x = strip->box.x0 + from.x, y = strip->box.y0 + from.y;
    if (level == 255) {
        span_paint(pen, y, x + count, x + count + gap);
    } else if (level) {
        memset(bytes + count, (int)level, gap);
        count += gap;
    }
    span_paint_mask(pen, y, x, min32(x + count, strip->box.x1), bytes);
}

static void sweep_in_paint(const struct pen *pen, const struct strip *strip, int fold)
{
    struct grid grid = grid_of(strip);
    uint8_t *bytes = pen->workspace->scratch;
    uint32_t from = 0, next = 0;
    total sum = total_zero();
    for (uint32_t base = 0; base < grid.cell_count; base += 64 * CELLS_BLOCK) {
        for (uint64_t bits = marks_take(strip->marks + base / CELLS_BLOCK); bits;
             bits &= bits - 1) {
            uint32_t cell = base + __builtin_ctzll(bits) * CELLS_BLOCK;
            if (cell != next || grid_place(grid, cell).x == 0) {
                paint_run(pen, strip, grid_place(grid, from), next - from, cell - next,
                          sweep_coverage(total_value(sum), fold));
                from = cell;
            }
            for (next = cell; next < cell + CELLS_BLOCK; next += LANES)
                cover_store(bytes + (next - from), cover_read(strip->cells + next, &sum, fold));
        }
    }
    paint_run(pen, strip, grid_place(grid, from), next - from, 0, 0);
}

static void sweep_strip(const struct pen *pen, const struct strip *strip, bool even_odd)
{
    if (!paint_is_solid(&pen->paint))
        sweep_in_paint(pen, strip, sweep_fold(even_odd));
    else if (pen->paint.color < 0xff000000)
        sweep_in_solid_color(pen, strip, false, sweep_fold(even_odd));
    else if (even_odd)
        sweep_in_solid_color(pen, strip, true, sweep_fold(true));
    else
        sweep_in_solid_color(pen, strip, true, sweep_fold(false));
}
