/* Estimates how long a shape takes. The figures are nanoseconds on a desktop core, rounded up. */
#include "raster/shape_cost.h"

#include <stdlib.h>

enum {
    CALL_COST = 50,
    VERTEX_COST = 40,
    TRACED_EDGE_COST = 100, /* to make an edge, put it in its bin and find it again */
    EDGE_PIXEL_COST = 4,    /* for each row and column that an edge crosses */
    SHADED_PIXEL_COST = 12,
};

void tally_curves(struct tally *tally, double count, double length)
{
    tally_lines(tally, 3 * count, length / 3);
    tally->curve_pieces += count * (4 + 8 * sqrt(lesser(length, tally->longest)) +
                                    16 * sqrt(lesser(tally->half_width, 4e4)));
}

void tally_ellipse(struct tally *tally, double length)
{
    tally_curves(tally, 4, length);
    /* A long quarter is cut into more cubics, whether or not they are in view. */
    if (length > 256)
        tally->curve_pieces += lesser(8 * cbrt(sqrt(length)), 4096);
}

void tally_points(struct tally *tally, const struct point *points, uint32_t count)
{
    for (uint32_t i = 0, before = count - 1; i < count; before = i++) {
        int32_t length = abs(points[i].x - points[before].x) + abs(points[i].y - points[before].y);
        tally_lines(tally, 1, (length + 1) * tally->scale);
    }
}

uint32_t estimate_exact_edges(const struct shape *shape, const struct style *style, bool exact,
                              int32_t visible_width)
{
    (void)shape, (void)style, (void)visible_width;
    return exact ? EXACT_SHAPE_EDGES : 0;
}

static double count_dashes(const struct tally *tally, const struct style *style)
{
    double period = 0;
    for (uint32_t i = 0; i < style->dash_count; i++)
        period += style->dashes[i];
    /* The dasher skips the hidden parts at both ends of a segment, but still walks up to two
     * cycles of the pattern in each. */
    double cycles = tally->traced_length / (period * style->most_scale);
    if (tally->traced_length > tally->seen_length)
        cycles += 4 * (tally->corners + tally->curve_pieces);
    return (cycles + 1) * style->dash_count;
}

static double stroke_cost(const struct tally *tally, const struct style *style)
{
    double half = tally->half_width;
    double corners = tally->corners + (style->dash_count ? count_dashes(tally, style) : 0);
    double corner_edges = 4, corner_length = 4 * half;
    if (style->cap == CAP_ROUND || style->join == JOIN_ROUND)
        corner_edges += 8 * sqrt(lesser(half, 4e4));
    corner_length = lesser(corner_length, 4 * tally->span);
    return TRACED_EDGE_COST * (corners * corner_edges + 3 * tally->curve_pieces) +
           EDGE_PIXEL_COST *
               (2 * tally->seen_length + (corners + tally->curve_pieces / 2) * corner_length);
}

/* Not inlined, so that shape_cost stays short for the many shapes that need no measuring. */
__attribute__((noinline)) static uint64_t
outline_cost(const struct shape *shape, const struct style *style, bool exact, uint32_t span)
{
    const struct shape_type *type = shape_type_of(shape);
    if (style->least_scale == 0)
        return 0;
    bool filled = shape_is_filled(shape);
    double half = filled ? 0 : style->half_width * style->most_scale;
    struct tally tally = {
        .scale = style->most_scale, .half_width = half, .span = span, .longest = span + 6 * half};
    if (!filled) {
        /* A dashed curve is traced across the largest possible layer, not only the visible box.
         * A stroke is made before the transform, so a transform that squeezes it can bring much
         * more of its length into view. */
        if (style->dash_count && type->has_curves)
            tally.longest += 32768;
        tally.longest *= style->most_scale / style->least_scale;
    }
    type->tally(&tally, shape);
    double cost = (exact ? VERTEX_COST : TRACED_EDGE_COST) * (tally.corners + tally.curve_pieces) +
                  EDGE_PIXEL_COST * tally.seen_length;
    if (!filled && !exact)
        cost = stroke_cost(&tally, style);
    return (uint64_t)lesser(cost, 1e13);
}

uint64_t shape_cost(const struct shape *shape, const struct style *style, struct box visible)
{
    const struct shape_type *type = shape_type_of(shape);
    uint32_t width = max32(visible.x1 - visible.x0, 0), height = max32(visible.y1 - visible.y0, 0);
    bool exact = shape_is_exact(shape, style);
    uint64_t edges = 0, area = (uint64_t)width * height;
    if (style->shifted_only && type->estimate_edges)
        edges = type->estimate_edges(shape, style, exact, (int32_t)width);
    uint64_t cost = edges ? edges * (VERTEX_COST + EDGE_PIXEL_COST / 2 * (width + height))
                          : outline_cost(shape, style, exact, width + height);
    /* A hairline paints only the pixels along its edges, not its whole box. */
    if (style->hairline && style->shifted_only && !shape_is_filled(shape))
        area = cost < area ? cost : area;
    return CALL_COST + cost + (type->vertex_colors ? area * SHADED_PIXEL_COST : area / 2);
}
