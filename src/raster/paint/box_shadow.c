/* A blurred rectangle is the product of two blurred edges, one across and one down. So the rounded
 * box is cut into a stack of rectangles, whose corners form stairs that are too fine to show
 * through the blur. A row of the shadow is then a sum of blurred edges, two for each stair within
 * reach. The rows between the corners are all alike, and the middle of every row is flat. */
#include "raster/paint/box_shadow.h"

#include "raster/color.h"
#include "raster/paint/filter.h"
#include "raster/smooth/trace.h"
#include "raster/span/span.h"

/* The part of the box that lies between this stair's `depth` and the next one's from the top or
 * bottom. It stops `inset` short of the left and right sides. */
struct stair {
    double depth, inset;
};

struct box_shadow {
    struct extent box;
    struct box bounds;
    struct profile profile;
    int32_t stair_count;
    /* From the top. The last one is the straight part, and the profile's values follow it. */
    struct stair stairs[];
};

enum {
    PROFILE_SLACK = FILTER_BLOCK + 1
};

static int32_t reach_of(const struct box_shadow_spec *spec)
{
    return (int32_t)(3 * spec->sigma + 0.5);
}

static double radius_of(const struct box_shadow_spec *spec)
{
    struct vec size = vec_sub(spec->box.high, spec->box.low);
    return greater(lesser(spec->radius, lesser(size.x, size.y) / 2), 0);
}

/* Stairs of this length along the curve are wrong by under a level. */
static double stair_length(const struct box_shadow_spec *spec)
{
    return greater(0.8 * spec->sigma, 0.25);
}

static int32_t stairs_in_corner(const struct box_shadow_spec *spec)
{
    return (int32_t)ceil(M_PI_2 * radius_of(spec) / stair_length(spec));
}

struct box box_shadow_bounds(const struct box_shadow_spec *spec)
{
    if (!(spec->box.low.x < spec->box.high.x && spec->box.low.y < spec->box.high.y))
        return (struct box){0};
    int32_t reach = reach_of(spec);
    return (struct box){
        (int32_t)floor(spec->box.low.x) - reach, (int32_t)floor(spec->box.low.y) - reach,
        (int32_t)ceil(spec->box.high.x) + reach, (int32_t)ceil(spec->box.high.y) + reach};
}

uint64_t box_shadow_cost(const struct box_shadow_spec *spec, struct box visible)
{
    double stairs = stairs_in_corner(spec) + 1, window = 2 * reach_of(spec) + 2;
    double rows = max32(visible.y1 - visible.y0, 0), columns = max32(visible.x1 - visible.x0, 0);
    /* A stair counts in the rows within reach of it, at the top and at the bottom. */
    double stair_rows = stairs * lesser(rows, 2 * (window + stair_length(spec)));
    return (uint64_t)(200 + 10 * (stairs + window) + 40 * rows + 0.5 * rows * columns +
                      stair_rows * (15 + 0.2 * lesser(window, columns)));
}

size_t box_shadow_size(const struct box_shadow_spec *spec)
{
    size_t bytes = sizeof(struct box_shadow) + (stairs_in_corner(spec) + 1) * sizeof(struct stair) +
                   2 * (reach_of(spec) + PROFILE_SLACK) * sizeof(int16_t);
    return (bytes + 7) & ~(size_t)7;
}

/* The Gaussian is cut off at the reach, and the profile is exactly symmetric. */
static struct profile profile_init(int16_t *memory, const struct box_shadow_spec *spec)
{
    struct gaussian gaussian;
    gaussian_init(&gaussian, spec->sigma);
    int32_t reach = reach_of(spec);
    int16_t *values = memory + reach + PROFILE_SLACK;
    for (int32_t i = 1; i <= reach + PROFILE_SLACK; i++) {
        values[-i] = (int16_t)(i <= reach ? gaussian_tail(&gaussian, i) * FILTER_ONE + 0.5 : 0);
        values[i - 1] = (int16_t)(FILTER_ONE - values[-i]);
    }
    return (struct profile){values, reach};
}

/* Each stair spans the same angle, and has the area of the slice of the corner that it replaces. */
static void stairs_init(struct stair *stairs, int32_t count, double radius)
{
    struct vec at = {1, 0}, step = direction_of(90.0 / max32(count, 1));
    double bulge = (M_PI_2 / max32(count, 1) - step.y) / 2; /* the area between arc and chord */
    for (int32_t i = 0; i < count; i++) {
        struct vec next = vec_rotate(at, step);
        double reach = (at.y + next.y) / 2 + bulge / (at.x - next.x);
        stairs[i] = (struct stair){radius * (1 - at.x), radius * greater(1 - reach, 0)};
        at = next;
    }
    stairs[count] = (struct stair){radius, 0};
}

const struct box_shadow *box_shadow_init(void *memory, const struct box_shadow_spec *spec)
{
    struct box_shadow *shadow = memory;
    int32_t count = stairs_in_corner(spec) + 1;
    *shadow = (struct box_shadow){spec->box, box_shadow_bounds(spec), .stair_count = count};
    shadow->profile = profile_init((int16_t *)(shadow->stairs + count), spec);
    stairs_init(shadow->stairs, count - 1, radius_of(spec));
    return shadow;
}

/* The coverage of a pixel whose near side is that far inside a blurred edge. */
static inline int32_t profile_at(struct profile profile, double distance)
{
    if (distance >= profile.reach)
        return FILTER_ONE;
    double place = greater(distance + (profile.reach + 1), 0);
    int32_t whole = (int32_t)place;
    const int16_t *values = profile.values + whole - profile.reach - 1;
    return values[0] + (int32_t)((values[1] - values[0]) * (place - whole) + 0.5);
}

/* How far a row's near side is from the nearer of the top and bottom, and from the other. */
struct row_place {
    double near, far;
};

/* The weight in a row of all that is at least `depth` from the top and bottom. */
static inline int32_t weight_within(const struct box_shadow *shadow, struct row_place row,
                                    double depth)
{
    return max32(profile_at(shadow->profile, row.near - depth) +
                     profile_at(shadow->profile, row.far - depth) - FILTER_ONE,
                 0);
}

/* The last stair above which the row takes no weight. */
static int32_t first_stair(const struct box_shadow *shadow, struct row_place row)
{
    int32_t low = 0, high = shadow->stair_count;
    while (high - low > 1) {
        int32_t middle = (low + high) / 2;
        if (shadow->stairs[middle].depth <= row.near - shadow->profile.reach)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static struct blurred_edge edge_at(double x, int32_t weight)
{
    int32_t column = (int32_t)x - (x < (int32_t)x), next = (int32_t)(weight * (x - column));
    return (struct blurred_edge){column, {(int16_t)(weight - next), (int16_t)next}};
}

/* The edges of a row lie around `middle`: `count` that rise before it, and as many that fall. */
struct row_edges {
    struct blurred_edge *middle;
    int32_t count, weight;
};

/* Each pair of edges has a weight of at least 1, which bounds their number. */
static struct row_edges edges_of_row(const struct box_shadow *shadow, struct row_place row,
                                     struct blurred_edge *middle)
{
    int32_t i = first_stair(shadow, row);
    struct row_edges edges = {middle, 0, weight_within(shadow, row, shadow->stairs[i].depth)};
    for (int32_t left = edges.weight; left > 0; i++) {
        const struct stair *stair = &shadow->stairs[i];
        int32_t below =
            i + 1 < shadow->stair_count ? weight_within(shadow, row, stair[1].depth) : 0;
        if (below >= left)
            continue;
        middle[edges.count++] = edge_at(shadow->box.high.x - stair->inset, below - left);
        middle[-edges.count] = edge_at(shadow->box.low.x + stair->inset, left - below);
        left = below;
    }
    return edges;
}

/* Paints rows that all have those edges. */
static void paint_rows(const struct pen *pen, struct box rows, struct row_edges edges,
                       struct profile profile)
{
    const struct span_kernels *spans = span_kernels_for(pen->simd);
    const struct blurred_edge *first = edges.middle - edges.count;
    rows.x0 = max32(rows.x0, first->column - profile.reach);
    rows.x1 = min32(rows.x1, edges.middle[edges.count - 1].column + profile.reach + 1);
    struct box flat =
        box_intersect(rows, (struct box){edges.middle[-1].column + profile.reach + 1, rows.y0,
                                         edges.middle->column - profile.reach, rows.y1});
    if (box_is_empty(flat))
        flat.x0 = flat.x1 = rows.x1;

    uint8_t *coverage = (uint8_t *)pen->workspace->row;
    uint32_t *pixels = pen->pixels + rows.y0 * pen->stride;
    const int32_t sides[2][2] = {{rows.x0, flat.x0}, {flat.x1, rows.x1}};
    for (int side = 0; side < 2; side++) {
        int32_t x0 = sides[side][0], x1 = sides[side][1];
        if (x0 >= x1)
            continue;
        filter_for(pen->simd)->sum_edges(coverage, x0, x1, first, 2 * edges.count, profile);
        spans->blend_mask_box(pixels + x0, pen->stride, x1 - x0, rows.y1 - rows.y0,
                              pen->paint.color, coverage, 0);
    }
    uint32_t level = (edges.weight * 255 + FILTER_ONE / 2) >> FILTER_BITS;
    if (level && flat.x0 < flat.x1)
        spans->blend_box(pixels + flat.x0, pen->stride, flat.x1 - flat.x0, rows.y1 - rows.y0,
                         color_scale(pen->paint.color, level));
}

_Static_assert(2 * sizeof(struct blurred_edge) * FILTER_ONE <= WORKSPACE_SCRATCH,
               "the scratch memory holds the edges of any row");

void box_shadow_draw(const struct pen *pen, const struct box_shadow *shadow)
{
    struct box box = box_intersect(shadow->bounds, pen->clip);
    if (box_is_empty(box))
        return;
    pen_mark(pen, box);
    double top = shadow->box.low.y, bottom = shadow->box.high.y - 1;
    double curved = shadow->stairs[shadow->stair_count - 1].depth + shadow->profile.reach;
    int32_t straight_end = min32((int32_t)floor(bottom - curved), box.y1);
    struct blurred_edge *middle = (struct blurred_edge *)pen->workspace->scratch + FILTER_ONE;
    for (int32_t y = box.y0, end; y < box.y1; y = end) {
        struct row_place row = {lesser(y - top, bottom - y), greater(y - top, bottom - y)};
        end = row.near >= curved ? max32(straight_end, y + 1) : y + 1;
        struct row_edges edges = edges_of_row(shadow, row, middle);
        if (edges.count)
            paint_rows(pen, (struct box){box.x0, y, box.x1, end}, edges, shadow->profile);
    }
}
