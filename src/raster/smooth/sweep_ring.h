/* Some rows of a ring, or of a circle at any place. A row is solid between short stretches of rim,
 * whose coverage has the closed form that sweep_disc.h explains. Mispredicted branches would be the
 * main cost, so the stretches are listed first, and then painted in plain loops. */
#pragma once

#include "raster/smooth/sweep_disc.h"

/* One circle, as each of the rows sees it. */
struct circle {
    float heights[RING_ROWS], half_chords_squared[RING_ROWS], per_diameter;
    int32_t invert; /* 255 for the hole's circle, and otherwise 0 */
    /* The columns that it touches, and among them those that it covers. A range that is empty lies
     * at the centre's column. */
    int32_t from[RING_ROWS], solid_from[RING_ROWS], solid_to[RING_ROWS], to[RING_ROWS];
};

struct stretch {
    int32_t row, from, to;
    const struct circle *circle; /* whose rim it is, or NULL if it is solid */
};

SWEEP_INLINE float_lanes lanes_root(float_lanes squares)
{
    squares = lanes_at_least_0(squares);
#pragma GCC unroll 8
    for (int i = 0; i < FLOAT_LANES; i++)
        squares[i] = sqrtf(squares[i]);
    return squares;
}

SWEEP_INLINE void circle_init(struct circle *circle, const struct ring *ring, float radius,
                              int32_t y, int32_t invert)
{
    const int32_t bias = 2 * RING_MOST_RADIUS, x = ring->pixel.x; /* truncation then rounds down */
    const float middle = (float)ring->offset.x + (0.5F + (float)bias);
    circle->per_diameter = 0.5F / radius;
    circle->invert = invert;
    for (int32_t i = 0; i < RING_ROWS; i += FLOAT_LANES) {
        float_lanes height =
            lanes_abs(to_floats(lane_numbers() + (y + i - ring->pixel.y)) - (float)ring->offset.y);
        float_lanes square = (radius - height) * (radius + height);
        float_lanes nearest = lanes_at_least_0(height - 0.5F);
        float_lanes near = (radius - nearest) * (radius + nearest), far = square - height - 0.25F;
        float_lanes reach = lanes_root(near), solid = lanes_root(far);
        int_lanes touches = near > 0, covers = far > 1;
        memcpy(circle->heights + i, &height, sizeof height);
        memcpy(circle->half_chords_squared + i, &square, sizeof square);
        ints_store(circle->from + i, x + ((to_ints(middle - reach) - bias) & touches));
        ints_store(circle->to + i, x + ((to_ints(middle + reach) - bias + 1) & touches));
        ints_store(circle->solid_from + i, x + ((to_ints(middle - solid) - bias + 1) & covers));
        ints_store(circle->solid_to + i, x + ((to_ints(middle + solid) - bias) & covers));
    }
}

/* Appends the part of a stretch that lies in the span, if any. Returns the end of the list. */
SWEEP_INLINE struct stretch *stretch_add(struct stretch *end, struct ring_span span, int32_t row,
                                         int32_t from, int32_t to, const struct circle *circle)
{
    from = max32(from, span.from);
    to = min32(to, span.to);
    *end = (struct stretch){row, from, to, circle};
    return end + (from < to);
}

/* Unlike a disc's, a row or a column may run through the centre, so `minor` is kept from 0. */
SWEEP_INLINE int_lanes rim_levels(const struct ring *ring, struct stretch rim, int32_t column)
{
    const struct circle *circle = rim.circle;
    int_lanes columns = lane_numbers() + column;
    float_lanes x = lanes_abs(to_floats(columns - ring->pixel.x) - (float)ring->offset.x);
    float_lanes inside = circle->half_chords_squared[rim.row] - x * x;
    float_lanes depth = inside * circle->per_diameter;
    float height = circle->heights[rim.row];
    inside -= depth * depth + 1.0F / 12;
    float_lanes excess = lanes_at_least_0(x - height);
    float_lanes major = height + 1.0F / 256 + excess, minor = x + 1.0F / 256 - excess;
    float_lanes band = major - lanes_abs(inside);
    float_lanes corner = lanes_at_least_0(minor - lanes_abs(band));
    float_lanes lesser_part =
        (4 * minor * lanes_at_least_0(band) + corner * corner) * (255.0F / 8 / (major * minor));
    int_lanes levels = to_ints(lesser_part + 0.5F) ^ ((inside > 0) & 255);
    return (levels ^ circle->invert) & (columns < rim.to);
}

SWEEP_INLINE void ring_paint_rim(const struct pen *pen, const struct ring *ring, int32_t y,
                                 struct stretch rim, const solid_color *color,
                                 enum disc_paint paint)
{
    uint8_t *bytes = pen->workspace->scratch;
    uint32_t *row = pen->pixels + y * pen->stride;
    for (int32_t x = rim.from; x < rim.to; x += LANES) {
        int_lanes levels[2];
#pragma GCC unroll 2
        for (int32_t i = 0; i < LANES; i += FLOAT_LANES)
            levels[i / FLOAT_LANES] = rim_levels(ring, rim, x + i);
        if (paint == DISC_OTHER)
            cover_store(bytes + (x - rim.from), cover_of(levels));
        else if (__builtin_expect(x + LANES > pen->clip.x1, 0))
            solid_blend_few(pen, row + x, rim.to - x, cover_of(levels));
        else
            solid_blend(color, row + x, cover_of(levels), paint == DISC_OPAQUE);
    }
    if (paint == DISC_OTHER)
        span_paint_mask(pen, y, rim.from, rim.to, bytes);
}

SWEEP_INLINE void ring_paint(const struct pen *pen, const struct ring *ring, int32_t y,
                             struct ring_span *spans, int32_t count, enum disc_paint paint)
{
    struct circle out, in;
    struct stretch rims[4 * RING_ROWS], solids[2 * RING_ROWS];
    struct stretch *rims_end = rims, *solids_end = solids;
    circle_init(&out, ring, (float)ring->radius, y, 0);
    if (ring->hole > 0)
        circle_init(&in, ring, (float)ring->hole, y, 255);
    for (int32_t i = 0; i < count; i++) {
        struct ring_span span = spans[i];
        span.from = max32(span.from, out.from[i]);
        span.to = min32(span.to, out.to[i]);
        span.hole_from = span.hole_to = span.to;
        rims_end = stretch_add(rims_end, span, i, out.from[i], out.solid_from[i], &out);
        rims_end = stretch_add(rims_end, span, i, out.solid_to[i], out.to[i], &out);
        int32_t solid_to = out.solid_to[i];
        if (ring->hole > 0 && in.from[i] < in.to[i]) {
            rims_end = stretch_add(rims_end, span, i, in.from[i], in.solid_from[i], &in);
            rims_end = stretch_add(rims_end, span, i, in.solid_to[i], in.to[i], &in);
            solids_end = stretch_add(solids_end, span, i, in.to[i], solid_to, NULL);
            solid_to = in.from[i];
            span.hole_from = in.solid_from[i];
            span.hole_to = in.solid_to[i];
        }
        solids_end = stretch_add(solids_end, span, i, out.solid_from[i], solid_to, NULL);
        spans[i] = span;
    }

    /* The rims go first, since their vectors load pixels of the solid runs. */
    solid_color color = solid_color_of(pen->paint.color);
    for (const struct stretch *rim = rims; rim < rims_end; rim++)
        ring_paint_rim(pen, ring, y + rim->row, *rim, &color, paint);
    for (const struct stretch *run = solids; run < solids_end; run++) {
        if (paint == DISC_OPAQUE && run->to - run->from >= LANES)
            solid_fill_run(&color, pen->pixels + (y + run->row) * pen->stride + run->from,
                           run->to - run->from);
        else
            span_paint(pen, y + run->row, run->from, run->to);
    }
}

static void sweep_ring(const struct pen *shared_pen, const struct ring *shared_ring, int32_t y,
                       struct ring_span *spans, int32_t count)
{
    /* These are local copies, which storing a pixel cannot change. */
    const struct pen pen = *shared_pen;
    const struct ring ring = *shared_ring;
    if (!paint_is_solid(&pen.paint))
        ring_paint(&pen, &ring, y, spans, count, DISC_OTHER);
    else if (pen.paint.color < 0xff000000)
        ring_paint(&pen, &ring, y, spans, count, DISC_TRANSLUCENT);
    else
        ring_paint(&pen, &ring, y, spans, count, DISC_OPAQUE);
}
