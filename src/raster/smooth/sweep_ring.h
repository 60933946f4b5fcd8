/* Some rows of a ring, or of a circle at any place. A row is solid between short stretches of rim,
 * whose coverage has the closed form that sweep_disc.h explains. Mispredicted branches would be the
 * main cost, so the stretches are listed first, and then painted in plain loops. */
#pragma once

#include "raster/smooth/sweep_disc.h"

/* One circle, as one row sees it. */
struct rim {
    float height, half_chord_squared, per_diameter;
    int32_t invert; /* 255 for the hole's circle, and otherwise 0 */
};

/* The columns that a circle touches in a row, and among them those that it covers. */
struct chord {
    int32_t from, solid_from, solid_to, to;
};

struct stretch {
    int32_t y, from, to;
    const struct rim *rim; /* NULL if it is solid */
};

SWEEP_INLINE struct rim rim_of(double radius, double height, int32_t invert)
{
    return (struct rim){(float)fabs(height), (float)((radius - height) * (radius + height)),
                        0.5F / (float)radius, invert};
}

/* A range that is empty lies at the centre's column. */
SWEEP_INLINE struct chord chord_of(const struct ring *ring, const struct rim *rim)
{
    const int32_t bias = RING_MOST_RADIUS + 1; /* so that truncation rounds down */
    float height = rim->height, middle = (float)ring->offset.x + (0.5F + (float)bias);
    float near = rim->half_chord_squared + (height < 0.5F ? height * height : height - 0.25F);
    float far = rim->half_chord_squared - height - 0.25F;
    int32_t x = ring->pixel.x;
    struct chord chord = {x, x, x, x};
    if (near > 0) {
        chord.from = x - bias + (int32_t)(middle - sqrtf(near));
        chord.to = x - bias + (int32_t)(middle + sqrtf(near)) + 1;
    }
    if (far > 1) {
        chord.solid_from = x - bias + (int32_t)(middle - sqrtf(far)) + 1;
        chord.solid_to = x - bias + (int32_t)(middle + sqrtf(far));
    }
    return chord;
}

/* Appends the part of those columns that lies in the span, if any. Returns the end of the list. */
SWEEP_INLINE struct stretch *stretch_add(struct stretch *end, const struct ring_span *span,
                                         int32_t from, int32_t to, const struct rim *rim)
{
    from = max32(from, span->from);
    to = min32(to, span->to);
    *end = (struct stretch){span->y, from, to, rim};
    return end + (from < to);
}

/* Unlike a disc's, a row or a column may run through the centre, so `minor` is kept from 0. */
SWEEP_INLINE int_lanes rim_levels(const struct ring *ring, const struct rim *rim, int32_t column,
                                  int32_t end)
{
    static const float steps[] = {0, 1, 2, 3, 4, 5, 6, 7};
    float_lanes x;
    memcpy(&x, steps, sizeof x);
    int_lanes wanted = x < (float)(end - column);
    x = lanes_abs(x + (float)(column - ring->pixel.x) - (float)ring->offset.x);

    float_lanes inside = rim->half_chord_squared - x * x, depth = inside * rim->per_diameter;
    inside -= depth * depth + 1.0F / 12;
    float_lanes excess = lanes_at_least_0(x - rim->height);
    float_lanes major = rim->height + 1.0F / 256 + excess, minor = x + 1.0F / 256 - excess;
    float_lanes band = major - lanes_abs(inside);
    float_lanes corner = lanes_at_least_0(minor - lanes_abs(band));
    float_lanes lesser_part =
        (4 * minor * lanes_at_least_0(band) + corner * corner) * (255.0F / 8 / (major * minor));
    int_lanes levels = __builtin_convertvector(lesser_part + 0.5F, int_lanes);
    return (levels ^ ((inside > 0) & 255) ^ rim->invert) & wanted;
}

SWEEP_INLINE void ring_paint_rim(const struct pen *pen, const struct ring *ring,
                                 struct stretch stretch, const solid_color *color,
                                 enum disc_paint paint)
{
    uint8_t *bytes = pen->workspace->scratch;
    uint32_t *row = pen->pixels + stretch.y * pen->stride;
    for (int32_t x = stretch.from; x < stretch.to; x += LANES) {
        int_lanes levels[2];
#pragma GCC unroll 2
        for (int32_t i = 0; i < LANES; i += FLOAT_LANES)
            levels[i / FLOAT_LANES] = rim_levels(ring, stretch.rim, x + i, stretch.to);
        if (paint == DISC_OTHER)
            cover_store(bytes + (x - stretch.from), cover_of(levels));
        else if (__builtin_expect(x + LANES > pen->clip.x1, 0))
            solid_blend_few(pen, row + x, stretch.to - x, cover_of(levels));
        else
            solid_blend(color, row + x, cover_of(levels), paint == DISC_OPAQUE);
    }
    if (paint == DISC_OTHER)
        span_paint_mask(pen, stretch.y, stretch.from, stretch.to, bytes);
}

SWEEP_INLINE void ring_paint(const struct pen *pen, const struct ring *ring,
                             struct ring_span *spans, int32_t count, enum disc_paint paint)
{
    struct rim circles[RING_ROWS][2];
    struct stretch rims[4 * RING_ROWS], solids[2 * RING_ROWS];
    struct stretch *rims_end = rims, *solids_end = solids;
    for (int32_t i = 0; i < count; i++) {
        struct ring_span span = spans[i];
        struct rim *outer = &circles[i][0], *inner = &circles[i][1];
        double height = span.y - ring->pixel.y - ring->offset.y;
        *outer = rim_of(ring->radius, height, 0);
        struct chord out = chord_of(ring, outer);
        struct chord in = {out.solid_to, out.to, out.to, out.solid_to}; /* no hole */
        rims_end = stretch_add(rims_end, &span, out.from, out.solid_from, outer);
        rims_end = stretch_add(rims_end, &span, out.solid_to, out.to, outer);
        if (ring->hole > 0 && fabs(height) - 0.5 < ring->hole) {
            *inner = rim_of(ring->hole, height, 255);
            in = chord_of(ring, inner);
            rims_end = stretch_add(rims_end, &span, in.from, in.solid_from, inner);
            rims_end = stretch_add(rims_end, &span, in.solid_to, in.to, inner);
            solids_end = stretch_add(solids_end, &span, in.to, out.solid_to, NULL);
        }
        solids_end = stretch_add(solids_end, &span, out.solid_from, in.from, NULL);
        spans[i] = (struct ring_span){span.y, max32(span.from, out.from), min32(span.to, out.to),
                                      in.solid_from, in.solid_to};
    }

    /* The rims go first, since their vectors load pixels of the solid runs. */
    solid_color color = solid_color_of(pen->paint.color);
    for (const struct stretch *rim = rims; rim < rims_end; rim++)
        ring_paint_rim(pen, ring, *rim, &color, paint);
    for (const struct stretch *run = solids; run < solids_end; run++) {
        if (paint == DISC_OPAQUE && run->to - run->from >= LANES)
            solid_fill_run(&color, pen->pixels + run->y * pen->stride + run->from,
                           run->to - run->from);
        else
            span_paint(pen, run->y, run->from, run->to);
    }
}

static void sweep_ring(const struct pen *shared_pen, const struct ring *shared_ring,
                       struct ring_span *spans, int32_t count)
{
    /* These are local copies, which storing a pixel cannot change. */
    const struct pen pen = *shared_pen;
    const struct ring ring = *shared_ring;
    if (!paint_is_solid(&pen.paint))
        ring_paint(&pen, &ring, spans, count, DISC_OTHER);
    else if (pen.paint.color < 0xff000000)
        ring_paint(&pen, &ring, spans, count, DISC_TRANSLUCENT);
    else
        ring_paint(&pen, &ring, spans, count, DISC_OPAQUE);
}
