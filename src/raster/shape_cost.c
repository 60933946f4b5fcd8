/* The figures here are nanoseconds on a desktop core, rounded up. */
#include <stdlib.h>

#include "raster/smooth/smooth.h"
#include "raster/smooth/vec.h"

enum {
    CALL_COST = 50,
    VERTEX_COST = 40,
    TRACED_EDGE_COST = 100, /* to make, file and find again */
    EDGE_PIXEL_COST = 4,    /* for each row and column that an edge crosses */
    SHADED_PIXEL_COST = 12,
    FEW_POINTS = 16, /* up to here, assuming the worst is cheaper than measuring */
    SHORT_RIM = 32,  /* columns of a curve outside the visible box that are not worth counting */
};

/* What a shape's outline comes to. Lengths are in pixels, across plus down. */
struct tally {
    double span;    /* the most that one straight edge crosses of the visible box */
    double longest; /* what is left of a huge segment once its unseen parts are skipped */
    double corners, curve_pieces;
    double seen_length, traced_length;
};

static void tally_lines(struct tally *tally, double count, double length)
{
    tally->corners += count;
    tally->seen_length += count * lesser(length, tally->span);
    tally->traced_length += count * lesser(length, tally->longest);
}

static void tally_curves(struct tally *tally, double count, double length, double half_width)
{
    tally_lines(tally, 3 * count, length / 3);
    tally->curve_pieces +=
        count * (4 + 8 * sqrt(lesser(length, tally->longest)) + 16 * sqrt(lesser(half_width, 4e4)));
}

/* Four quarter turns. Long ones are cut into more cubics, whether or not those are in view. */
static void tally_round(struct tally *tally, double length, double half_width)
{
    tally_curves(tally, 4, length, half_width);
    if (length > 256)
        tally->curve_pieces += lesser(8 * cbrt(sqrt(length)), 4096);
}

static double distance_between(struct vec a, struct vec b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y);
}

static void tally_path(struct tally *tally, const struct path *path, double scale, double half)
{
    const struct vec *next = path->points;
    struct vec at = {0, 0}, start = at;
    for (uint32_t i = 0; i < path->verb_count; i++) {
        if (path->verbs[i] == PATH_CUBIC) {
            double length = distance_between(at, next[0]) + distance_between(next[0], next[1]) +
                            distance_between(next[1], next[2]);
            tally_curves(tally, 1, length * scale, half);
            at = next[2];
            next += 3;
            continue;
        }
        struct vec to = path->verbs[i] == PATH_LINE ? *next++ : start;
        tally_lines(tally, 1, distance_between(at, to) * scale);
        at = path->verbs[i] == PATH_MOVE ? start = *next++ : to;
    }
    tally_lines(tally, 1, distance_between(at, start) * scale);
}

static void tally_points(struct tally *tally, const struct point *points, uint32_t count,
                         double scale)
{
    for (uint32_t i = 0, before = count - 1; i < count; before = i++) {
        int32_t length = abs(points[i].x - points[before].x) + abs(points[i].y - points[before].y);
        tally_lines(tally, 1, (length + 1) * scale);
    }
}

static void tally_shape(struct tally *tally, const struct shape *shape, double scale, double half)
{
    switch (shape->kind) {
    case SHAPE_PIXELS:
        tally_lines(tally, 4.0 * shape->list.count, scale);
        break;
    case SHAPE_LINE:
        tally_points(tally, (struct point[]){shape->line.from, shape->line.to}, 2, scale);
        break;
    case SHAPE_SHADED_LINE:
    case SHAPE_SHADED_TRIANGLE:
        tally_points(tally, shape->shaded->points, shape->kind == SHAPE_SHADED_LINE ? 2 : 3, scale);
        break;
    case SHAPE_RECT:
        tally_lines(tally, 4, max32(0, max32(shape->rect.width, shape->rect.height)) * scale);
        if (shape->rect.radius > 0)
            tally_round(tally, 2 * scale * shape->rect.radius, half);
        break;
    case SHAPE_ELLIPSE:
        tally_round(tally, (shape->ellipse.rx + shape->ellipse.ry + 1) * scale, half);
        break;
    case SHAPE_ARC:
        tally_round(tally, (2 * shape->arc->radius + 1) * scale, half);
        break;
    case SHAPE_PATH:
        tally_path(tally, shape->path, scale, half);
        break;
    default:
        tally_points(tally, shape->list.points, shape->list.count, scale);
        break;
    }
}

static double count_dashes(const struct tally *tally, const struct style *style)
{
    double period = 0;
    for (uint32_t i = 0; i < style->dash_count; i++)
        period += style->dashes[i];
    /* Skipping stops up to two rounds of the pattern short, twice in each segment. */
    double rounds = tally->traced_length / (period * style->most_scale);
    if (tally->traced_length > tally->seen_length)
        rounds += 4 * (tally->corners + tally->curve_pieces);
    return (rounds + 1) * style->dash_count;
}

static double stroke_cost(const struct tally *tally, const struct style *style, double half)
{
    double corners = tally->corners + (style->dash_count ? count_dashes(tally, style) : 0);
    double corner_edges = 4, corner_length = 4 * half;
    if (style->cap == CAP_ROUND || style->join == JOIN_ROUND)
        corner_edges += 8 * sqrt(lesser(half, 4e4));
    corner_length = lesser(corner_length, 4 * tally->span);
    return TRACED_EDGE_COST * (corners * corner_edges + 3 * tally->curve_pieces) +
           EDGE_PIXEL_COST *
               (2 * tally->seen_length + (corners + tally->curve_pieces / 2) * corner_length);
}

static uint64_t outline_cost(const struct shape *shape, const struct style *style, uint32_t span)
{
    if (style->least_scale == 0)
        return 0;
    bool filled = shape_is_filled(shape);
    double half = filled ? 0 : style->half_width * style->most_scale;
    struct tally tally = {.span = span, .longest = span + 6 * half};
    if (!filled) {
        /* Dashed curves are followed wherever a layer could be. Strokes are made before the
         * transform, so a squeezed one can have much more of its length in view. */
        if (style->dash_count && shape->kind >= SHAPE_RECT)
            tally.longest += 32768;
        tally.longest *= style->most_scale / style->least_scale;
    }
    tally_shape(&tally, shape, style->most_scale, half);
    bool exact = shape_is_exact(shape, style);
    double cost = (exact ? VERTEX_COST : TRACED_EDGE_COST) * (tally.corners + tally.curve_pieces) +
                  EDGE_PIXEL_COST * tally.seen_length;
    if (!filled && !exact)
        cost = stroke_cost(&tally, style, half);
    return (uint64_t)lesser(cost, 1e13);
}

/* Whether a smooth fill's curves take work that the visible box does not show. Arcs and flat
 * ellipses are traced, and any other rim is followed along a row even where it is clipped. */
static bool has_unseen_curves(const struct shape *shape, int32_t width)
{
    if (shape->kind == SHAPE_ELLIPSE)
        return shape->ellipse.rx > width + SHORT_RIM ||
               shape->ellipse.rx > 8 * shape->ellipse.ry + 11;
    if (shape->kind == SHAPE_RECT)
        return min32(shape->rect.radius, min32(shape->rect.width, shape->rect.height) / 2) >
               width + SHORT_RIM;
    return shape->kind == SHAPE_ARC;
}

/* How many edges the shape is worth, or 0 if that takes measuring. */
static uint32_t count_few_edges(const struct shape *shape, const struct style *style, int32_t width)
{
    bool listed = shape->kind == SHAPE_PIXELS || shape->kind == SHAPE_POLYLINE ||
                  shape->kind == SHAPE_POLYGON;
    if (listed && shape->list.count > FEW_POINTS)
        return 0;
    if (shape_is_exact(shape, style))
        return listed ? shape->list.count : 2;
    if (!style->shifted_only || shape->kind == SHAPE_PATH)
        return 0;
    if (shape_is_filled(shape) && has_unseen_curves(shape, width))
        return 0;
    if (shape_is_filled(shape))
        return listed ? shape->list.count : 8;
    return shape->kind == SHAPE_LINE && !style->dash_count && style->cap != CAP_ROUND ? 4 : 0;
}

uint64_t shape_cost(const struct shape *shape, const struct style *style, struct box visible)
{
    uint32_t width = max32(visible.x1 - visible.x0, 0), height = max32(visible.y1 - visible.y0, 0);
    uint64_t edges = count_few_edges(shape, style, (int32_t)width), area = (uint64_t)width * height;
    uint64_t cost = edges ? edges * (VERTEX_COST + EDGE_PIXEL_COST / 2 * (width + height))
                          : outline_cost(shape, style, width + height);
    if (style->hairline && style->shifted_only && !shape_is_filled(shape))
        area = cost < area ? cost : area;
    bool shaded = shape->kind == SHAPE_SHADED_LINE || shape->kind == SHAPE_SHADED_TRIANGLE;
    return CALL_COST + cost + (shaded ? area * SHADED_PIXEL_COST : area / 2);
}
