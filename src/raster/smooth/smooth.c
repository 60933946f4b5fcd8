/* A shape reaches the cells by one of three ways. Round boxes go straight there. Simple lines and
 * small polygons are turned into edges as they are drawn. All else is traced once, beforehand. */
#include "raster/smooth/smooth.h"

#include <string.h>

#include "raster/smooth/outline.h"
#include "raster/smooth/shade.h"
#include "raster/smooth/sweep.h"

enum {
    STRIP_CELLS = 8 * 1024, /* what a strip aims at, to stay in the cache */
    /* A shape may take this much work, and so much more for each of its points. */
    FREE_STEPS = 4 * 1000 * 1000,
    STEPS_PER_POINT = 24,
};

/* Either edges or round boxes. */
struct figure {
    const struct edge_set *edges;
    struct round_box rounds[2];
    int round_count;
};

/* Only if the transform keeps them symmetric about the pixels, and no row has a long way to go. */
static int find_round_boxes(const struct shape *shape, const struct style *style,
                            struct round_box rounds[2])
{
    int count = style->shifted_only ? outline_round_boxes(shape, style, rounds) : 0;
    if (count == 0 || !style->antialias || rounds[0].rx > 8 * rounds[0].ry + 8)
        return 0;
    for (int i = 0; i < count; i++)
        rounds[i].box = box_shift(rounds[i].box, style->shift.x, style->shift.y);
    return count;
}

static bool is_simple_line(const struct shape *shape, const struct style *style)
{
    return (shape->kind == SHAPE_LINE || shape->kind == SHAPE_SHADED_LINE) && !style->dash_count &&
           style->cap != CAP_ROUND;
}

static bool is_small_polygon(const struct shape *shape)
{
    return shape->fill && (shape->kind == SHAPE_SHADED_TRIANGLE ||
                           (shape->kind == SHAPE_POLYGON && shape->list.count > 0 &&
                            shape->list.count <= EDGES_CORNERS));
}

static uint32_t count_points(const struct shape *shape)
{
    if (shape->kind == SHAPE_PATH)
        return shape->path->point_count;
    return shape->kind == SHAPE_POLYLINE || shape->kind == SHAPE_POLYGON ? shape->list.count : 0;
}

static bool trace_shape(const struct shape *shape, const struct style *style, struct box visible,
                        struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    struct edge_builder builder;
    struct tracer tracer;
    edges_init(&builder, visible, arena, fault);
    trace_init(&tracer, &builder, style, visible,
               FREE_STEPS + (int64_t)STEPS_PER_POINT * count_points(shape));
    outline_trace(&tracer, shape);
    if (tracer.steps <= 0)
        return fault_set(fault, FAULT_LIMIT, "the shape has too many %s in view to be drawn",
                         tracer.stroking && style->dash_count ? "dashes" : "curves or round joins");
    prepared->data = edges_keep(&builder);
    return prepared->data != NULL;
}

static bool is_blank(const struct shape *shape, const struct style *style)
{
    return style->least_scale == 0 || (style->half_width <= 0 && !shape_is_filled(shape)) ||
           (shape->kind == SHAPE_RECT && (shape->rect.width <= 0 || shape->rect.height <= 0)) ||
           (shape->kind == SHAPE_ARC && shape->arc->from == shape->arc->to);
}

bool smooth_prepare(const struct shape *shape, const struct style *style, struct box visible,
                    struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    struct round_box rounds[2];
    if (is_simple_line(shape, style) || is_small_polygon(shape) || is_blank(shape, style) ||
        box_is_empty(visible) || find_round_boxes(shape, style, rounds))
        return true;
    return trace_shape(shape, style, visible, arena, prepared, fault);
}

static const struct sweep_kernels *sweep_kernels_for(enum simd_tier tier)
{
#if HAVE_AVX2
    if (tier == SIMD_AVX2)
        return &sweep_avx2;
#endif
#if HAVE_SSE2
    if (tier == SIMD_SSE2)
        return &sweep_sse2;
#endif
#if HAVE_NEON
    if (tier == SIMD_NEON)
        return &sweep_neon;
#endif
    (void)tier;
    return &sweep_portable;
}

static void draw_figure(const struct pen *pen, const struct figure *figure, bool antialias,
                        bool even_odd)
{
    struct box box = figure->edges ? figure->edges->box : figure->rounds[0].box;
    box = box_intersect(box, pen->clip);
    if (box_is_empty(box))
        return;

    struct strip strip = {
        .cells = pen->workspace->cells,
        .marks = (uint8_t *)(pen->workspace->cells + SWEEP_CELLS),
        .stride = (box.x1 - box.x0 + CELLS_OVERRUN + CELLS_BLOCK - 1) & -CELLS_BLOCK,
        .pixel_stride = pen->stride,
    };
    int32_t rows = box.y1 - box.y0;
    if (rows * strip.stride > STRIP_CELLS)
        rows = min32(max32(STRIP_CELLS, 16 * strip.stride), SWEEP_CELLS) / strip.stride;

    const struct sweep_kernels *kernels = sweep_kernels_for(pen->simd);
    for (int32_t y = box.y0; y < box.y1; y += rows) {
        strip.box = (struct box){box.x0, y, box.x1, min32(y + rows, box.y1)};
        strip.pixels = pen->pixels + y * pen->stride + box.x0;
        if (figure->edges)
            edges_to_cells(figure->edges, &strip, antialias);
        for (int i = 0; i < figure->round_count; i++)
            cells_add_round_box(&strip, &figure->rounds[i], i ? -1 : 1);
        kernels->strip(pen, &strip, even_odd);
    }
}

/* The same rectangle as the stroker would make, for much less. */
static uint32_t find_line_corners(const struct point ends[2], const struct style *style,
                                  struct vec corners[4])
{
    struct vec from = pixel_centre(ends[0]), to = pixel_centre(ends[1]);
    struct vec heading = vec_unit(vec_sub(to, from), (struct vec){1, 0});
    struct vec side = vec_scale(vec_turn(heading), style->half_width);
    double beyond = style->cap == CAP_SQUARE ? style->half_width : 0.5;
    from = vec_step(from, heading, -beyond);
    to = vec_step(to, heading, beyond);
    corners[0] = vec_add(from, side);
    corners[1] = vec_add(to, side);
    corners[2] = vec_sub(to, side);
    corners[3] = vec_sub(from, side);
    return 4;
}

static const struct edge_set *find_few_edges(struct edge_builder *builder,
                                             const struct shape *shape, const struct style *style,
                                             struct box clip)
{
    struct point pair[2];
    const struct point *points;
    struct vec corners[EDGES_CORNERS];
    uint32_t count = outline_points(shape, pair, &points);
    if (shape_is_filled(shape)) {
        for (uint32_t i = 0; i < count; i++)
            corners[i] = pixel_centre(points[i]);
    } else {
        count = find_line_corners(points, style, corners);
    }
    for (uint32_t i = 0; i < count; i++)
        corners[i] = matrix_apply(&style->matrix, corners[i]);
    return edges_of_polygon(builder, corners, count, clip);
}

static bool is_disc(const struct shape *shape, const struct figure *figure)
{
    const struct round_box *round = &figure->rounds[0];
    return figure->round_count && shape->fill && round->rx == round->ry &&
           round->rx > DISC_LEAST_RADIUS && round->rx < DISC_MOST_RADIUS;
}

void smooth_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                 const void *prepared_data)
{
    if (is_blank(shape, style) || box_is_empty(pen->clip))
        return;
    struct edge_builder builder;
    struct figure figure;
    figure.edges = prepared_data;
    figure.round_count = 0;
    if (is_simple_line(shape, style) || is_small_polygon(shape))
        figure.edges = find_few_edges(&builder, shape, style, pen->clip);
    else if (!figure.edges)
        figure.round_count = find_round_boxes(shape, style, figure.rounds);
    if (!figure.edges && !figure.round_count)
        return;
    if (is_disc(shape, &figure)) {
        sweep_kernels_for(pen->simd)->disc(
            pen, &(struct disc){figure.rounds[0].box, (int32_t)figure.rounds[0].rx});
        return;
    }

    struct shade shade;
    struct pen shaded;
    if ((shape->kind == SHAPE_SHADED_LINE || shape->kind == SHAPE_SHADED_TRIANGLE) &&
        !pen->paint.replace && shade_init(&shade, shape, &style->matrix)) {
        shaded = *pen;
        shaded.paint.shader = &shade.shader;
        pen = &shaded;
    }
    bool ruled = shape->fill && (shape->kind == SHAPE_POLYGON || shape->kind == SHAPE_PATH);
    draw_figure(pen, &figure, style->antialias, ruled && style->fill_rule == FILL_EVEN_ODD);
}
