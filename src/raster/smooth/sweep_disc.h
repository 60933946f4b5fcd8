/* Filled circles and rounded rectangles. A row is a solid run between two short stretches of rim.
 * Within one pixel the rim is as good as straight, so its coverage has a closed form. */
#pragma once

#include <math.h>

#include "raster/smooth/sweep_solid.h"

enum {
    DISC_LOOK_AHEAD = 4 /* rows */
};

/* One row of the disc, and its mirror image if that is in the clip too. */
struct disc_row {
    int32_t y, mirror_y;
    uint32_t *pixels, *mirror; /* equal if the row has no mirror image */
    float middle, straight;    /* the middle column, and how far the corners' centres are from it */
    float height;              /* above those centres */
    float half_chord_squared;  /* the radius squared, less the height squared */
    float per_diameter;
};

/* At (x, y) from the centre, x * x + y * y grows by 2x across the pixel and by 2y down it. The
 * share of the pixel in which that stays below the radius squared is a band, with a triangle added
 * where the rim cuts off a corner. */
SWEEP_INLINE int_lanes disc_levels(const struct disc_row *row, int32_t column)
{
    static const float steps[] = {0, 1, 2, 3, 4, 5, 6, 7};
    float_lanes x;
    memcpy(&x, steps, sizeof x);
    x = lanes_abs(x + ((float)column - row->middle)) - row->straight;
    /* Pixels between the corners are fully covered. Their lanes continue with x = 1, to avoid
     * dividing by 0. */
    int_lanes solid = x <= 0;
    x = lanes_at_least_0(x - 1) + 1;

    /* Treating the rim as straight leaves out a term that averages 1/12 plus the depth squared. */
    float_lanes inside = row->half_chord_squared - x * x, depth = inside * row->per_diameter;
    inside -= depth * depth + 1.0F / 12;
    float_lanes excess = lanes_at_least_0(x - row->height);
    float_lanes major = row->height + excess, minor = x - excess;

    float_lanes band = major - lanes_abs(inside),
                corner = lanes_at_least_0(minor - lanes_abs(band));
    float_lanes lesser_part =
        (4 * minor * lanes_at_least_0(band) + corner * corner) / (x * (row->height * (8.0F / 255)));
    int_lanes levels =
        __builtin_convertvector(lesser_part + 0.5F, int_lanes) ^ ((inside > 0) & 255);
    return levels | (solid & 255);
}

SWEEP_INLINE cover disc_cover(const struct disc_row *row, int32_t column)
{
    int_lanes levels[2]; /* a tier may need two of them for a vector of pixels */
#pragma GCC unroll 2
    for (int32_t i = 0; i < LANES; i += FLOAT_LANES)
        levels[i / FLOAT_LANES] = disc_levels(row, column + i);
    return cover_of(levels);
}

enum disc_paint {
    DISC_OPAQUE,
    DISC_TRANSLUCENT,
    DISC_OTHER
};

SWEEP_INLINE void disc_paint_rim(const struct pen *pen, const struct disc_row *row,
                                 const solid_color *color, enum disc_paint paint, int32_t x,
                                 int32_t end)
{
    bool mirror = row->mirror != row->pixels;
    if (paint == DISC_OTHER) {
        uint8_t *bytes = pen->workspace->scratch;
        for (int32_t i = 0; i < end - x; i += LANES)
            cover_store(bytes + i, disc_cover(row, x + i));
        span_paint_mask(pen, row->y, x, end, bytes);
        if (mirror)
            span_paint_mask(pen, row->mirror_y, x, end, bytes);
        return;
    }
    for (; x < end; x += LANES) {
        cover coverage = disc_cover(row, x);
        if (__builtin_expect(x + LANES > pen->clip.x1, 0)) {
            solid_blend_few(pen, row->pixels + x, end - x, coverage);
            solid_blend_few(pen, row->mirror + x, mirror ? end - x : 0, coverage);
            return;
        }
        solid_blend(color, row->pixels + x, coverage, paint == DISC_OPAQUE);
        if (mirror)
            solid_blend(color, row->mirror + x, coverage, paint == DISC_OPAQUE);
    }
}

SWEEP_INLINE void disc_paint_run(const struct pen *pen, const struct disc_row *row,
                                 const solid_color *color, enum disc_paint paint, int32_t x,
                                 int32_t end)
{
    bool mirror = row->mirror != row->pixels;
    if (paint == DISC_OPAQUE && end - x >= LANES) {
        solid_fill_run(color, row->pixels + x, end - x);
        if (mirror)
            solid_fill_run(color, row->mirror + x, end - x);
        return;
    }
    span_paint(pen, row->y, x, end);
    if (mirror)
        span_paint(pen, row->mirror_y, x, end);
}

/* The column, from a corner's centre, in which the rim crosses a row's inner (-1) or outer (1)
 * edge. The radius and the edge each have a half in them, and their squares' quarters cancel. */
SWEEP_INLINE int32_t disc_reach(int32_t radius, int32_t height, int32_t edge)
{
    int32_t square = radius * (radius + 1) - height * (height + edge);
    return (int32_t)(sqrtf((float)square) + 0.5F);
}

/* Loading the pixels under the rim takes longer than all the arithmetic, unless they are
 * prefetched. */
SWEEP_INLINE void disc_prefetch(const struct pen *pen, const struct disc *disc, struct box seen,
                                int32_t i)
{
    int32_t in = disc->radius - disc_reach(disc->radius, disc->radius - i, -1);
    int32_t left = min32(max32(disc->box.x0 + in, seen.x0), seen.x1 - 1);
    int32_t right = min32(max32(disc->box.x1 - 1 - in, seen.x0), seen.x1 - 1);
    int32_t ys[] = {max32(disc->box.y0 + i, seen.y0), min32(disc->box.y1 - 1 - i, seen.y1 - 1)};
#pragma GCC unroll 2
    for (int n = 0; n < 2; n++) {
        const uint32_t *pixels = pen->pixels + ys[n] * pen->stride;
        __builtin_prefetch(pixels + left, 1);
        __builtin_prefetch(pixels + min32(left + 16, right), 1);
        __builtin_prefetch(pixels + max32(right - 16, left), 1);
        __builtin_prefetch(pixels + right, 1);
    }
}

/* `height` is how many rows this one is from the corners' centres. */
SWEEP_INLINE void disc_paint_row(const struct pen *pen, const struct disc *disc,
                                 struct disc_row *row, int32_t height, const solid_color *color,
                                 enum disc_paint paint)
{
    int32_t r = disc->radius, outer = disc_reach(r, height, -1), inner = disc_reach(r, height, 1);
    row->height = (float)height;
    row->half_chord_squared = (float)(r * (r + 1) - height * height) + 0.25F;

    /* The rim is rounded up to whole vectors. The solid pixels that this takes in get full
     * coverage. */
    int32_t rim = (outer - inner + LANES) & -LANES;
    int32_t left = disc->box.x0 + r - outer, right = disc->box.x1 - r + outer;
    int32_t from = max32(left, pen->clip.x0), to = min32(right, pen->clip.x1);
    int32_t run_from =
        left < from ? max32(from, from + ((left + rim - from + LANES - 1) & -LANES)) : left + rim;
    int32_t run_to = min32(right - rim, to);
    if (run_to - run_from < LANES) {
        disc_paint_rim(pen, row, color, paint, from, to);
        return;
    }
    disc_paint_rim(pen, row, color, paint, from, run_from);
    disc_paint_rim(pen, row, color, paint, run_to, to);
    disc_paint_run(pen, row, color, paint, run_from, run_to);
}

SWEEP_INLINE void disc_paint_corners(const struct pen *pen, const struct disc *disc,
                                     struct box seen, enum disc_paint paint)
{
    struct box box = disc->box;
    solid_color color = solid_color_of(pen->paint.color);
    struct disc_row row = {
        .middle = (float)(box.x0 + box.x1 - 1) / 2,
        .straight = (float)(box.x1 - box.x0 - 1) / 2 - (float)disc->radius,
        .per_diameter = 1 / (float)(2 * disc->radius + 1),
    };
    /* Each step paints a row from the top and its mirror image from the bottom. */
    int32_t first = max32(min32(seen.y0 - box.y0, box.y1 - seen.y1), 0);
    int32_t last = min32(min32(seen.y1 - 1 - box.y0, box.y1 - 1 - seen.y0), disc->radius - 1);
    for (int32_t i = first - DISC_LOOK_AHEAD; i <= last; i++) {
        if (i + DISC_LOOK_AHEAD <= last)
            disc_prefetch(pen, disc, seen, i + DISC_LOOK_AHEAD);
        if (i < first)
            continue;
        int32_t top = box.y0 + i, bottom = box.y1 - 1 - i;
        row.y = top >= seen.y0 ? top : bottom;
        row.mirror_y = bottom < seen.y1 ? bottom : top;
        row.pixels = pen->pixels + row.y * pen->stride;
        row.mirror = pen->pixels + row.mirror_y * pen->stride;
        disc_paint_row(pen, disc, &row, disc->radius - i, &color, paint);
    }
}

static void sweep_disc(const struct pen *shared_pen, const struct disc *whole)
{
    /* These are local copies, so that the compiler knows that storing a pixel cannot change
     * them. */
    struct pen pen = *shared_pen;
    struct disc disc = *whole;
    struct box seen = box_intersect(disc.box, pen.clip);
    if (box_is_empty(seen))
        return;
    /* Corners that are far out of view are brought nearer, to where floats are exact. */
    disc.box.x0 = max32(disc.box.x0, -2 * DISC_MOST_RADIUS);
    disc.box.x1 = min32(disc.box.x1, 16384 + 2 * DISC_MOST_RADIUS);
    if (!paint_is_solid(&pen.paint))
        disc_paint_corners(&pen, &disc, seen, DISC_OTHER);
    else if (pen.paint.color < 0xff000000)
        disc_paint_corners(&pen, &disc, seen, DISC_TRANSLUCENT);
    else
        disc_paint_corners(&pen, &disc, seen, DISC_OPAQUE);
    seen.y0 = max32(seen.y0, disc.box.y0 + disc.radius);
    seen.y1 = min32(seen.y1, disc.box.y1 - disc.radius);
    span_paint_box(&pen, seen);
}
