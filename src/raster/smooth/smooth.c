/* The smooth rasteriser turns a shape into coverage cells (cells.h) in one of three ways. A rounded
 * box is added to the cells directly. A small polygon, such as a simple line, is turned into edges
 * each time that it is drawn. Any other shape is traced into edges once, by smooth_prepare.
 * Filled circles, and most arcs with round caps, need no cells. */
#include "raster/smooth/smooth.h"

#include <string.h>

#include "raster/smooth/corners.h"
#include "raster/smooth/round_arc.h"
#include "raster/smooth/shade.h"
#include "raster/smooth/strip_damage.h"
#include "raster/smooth/sweep.h"
#include "raster/smooth/trace.h"
#include "raster/span/span.h"

enum {
    STRIP_CELLS = 8 * 1024, /* the preferred size of a strip, which fits the cache */
    LEAST_STRAIGHT_ROWS = 8,
    /* The limit on the work of tracing a shape: a fixed part, and a part for each point. */
    FREE_STEPS = 4 * 1000 * 1000,
    STEPS_PER_POINT = 24,
};

/* The geometry to draw: either a set of edges, or one or two rounded boxes. */
struct figure {
    const struct edge_set *edges;
    struct round_box rounds[2];
    int round_count;
};

/* Returns 0 unless the shape can be drawn as rounded boxes. That needs a transform that keeps them
 * symmetric about the pixels, and corners that are not so flat that one row has a long curve. */
static int find_round_boxes(const struct shape *shape, const struct style *style,
                            struct round_box rounds[2])
{
    const struct shape_type *type = shape_type_of(shape);
    if (!type->find_round_boxes || !style->shifted_only || !style->antialias)
        return 0;
    int count = type->find_round_boxes(shape, style, rounds);
    if (count == 0 || rounds[0].rx > 8 * rounds[0].ry + 8)
        return 0;
    for (int i = 0; i < count; i++)
        rounds[i].box = box_shift(rounds[i].box, style->shift.x, style->shift.y);
    return count;
}

static bool find_round_arc(const struct shape *shape, const struct style *style,
                           struct round_arc *arc)
{
    const struct shape_type *type = shape_type_of(shape);
    if (!type->find_round_arc || !style->shifted_only || !style->antialias ||
        !type->find_round_arc(shape, style, arc))
        return false;
    arc->centre = (struct point){arc->centre.x + style->shift.x, arc->centre.y + style->shift.y};
    return round_arc_fits(arc);
}

static inline bool is_small_polygon(const struct shape *shape, const struct style *style)
{
    const struct shape_type *type = shape_type_of(shape);
    return type->is_small_polygon && type->is_small_polygon(shape, style);
}

static bool trace_shape(const struct shape *shape, const struct style *style, struct box visible,
                        struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    const struct shape_type *type = shape_type_of(shape);
    int64_t points = type->count_points ? type->count_points(shape) : 0;
    struct edge_builder builder;
    struct tracer tracer;
    edges_init(&builder, visible, arena, fault);
    trace_init(&tracer, &builder, style, visible, FREE_STEPS + STEPS_PER_POINT * points);
    type->trace(&tracer, shape);
    trace_end(&tracer);
    if (tracer.steps <= 0)
        return fault_set(fault, FAULT_LIMIT, "the shape has too many %s in view to be drawn",
                         tracer.stroking && style->dash_count ? "dashes" : "curves or round joins");
    prepared->data = edges_keep(&builder);
    return prepared->data != NULL;
}

static inline bool is_blank(const struct shape *shape, const struct style *style)
{
    const struct shape_type *type = shape_type_of(shape);
    return style->least_scale == 0 || (style->half_width <= 0 && !shape_is_filled(shape)) ||
           (type->is_empty && type->is_empty(shape));
}

bool smooth_prepare(const struct shape *shape, const struct style *style, struct box visible,
                    struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    struct round_box rounds[2];
    struct round_arc arc;
    if (is_small_polygon(shape, style) || is_blank(shape, style) || box_is_empty(visible) ||
        find_round_boxes(shape, style, rounds) || find_round_arc(shape, style, &arc))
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

    const struct sweep_kernels *kernels = sweep_kernels_for(pen->simd);
    struct strip strip = {
        .cells = pen->workspace->cells,
        .marks = (uint8_t *)(pen->workspace->cells + SWEEP_CELLS),
        .stride = (box.x1 - box.x0 + CELLS_OVERRUN + CELLS_BLOCK - 1) & -CELLS_BLOCK,
        .pixel_stride = pen->stride,
        .add_short_edges = kernels->add_short_edges,
    };
    int32_t rows = box.y1 - box.y0;
    /* Each strip looks again at the edges near it, so many edges call for few strips. */
    bool many = figure->edges && figure->edges->loose_count == EDGES_LOOSE;
    if (rows * strip.stride > STRIP_CELLS)
        rows =
            min32(max32(STRIP_CELLS, (many ? 64 : 16) * strip.stride), SWEEP_CELLS) / strip.stride;

    for (int32_t y = box.y0; y < box.y1; y += rows) {
        strip.box = (struct box){box.x0, y, box.x1, min32(y + rows, box.y1)};
        strip.pixels = pen->pixels + y * pen->stride + box.x0;
        if (figure->edges)
            edges_to_cells(figure->edges, &strip, antialias);
        for (int i = 0; i < figure->round_count; i++)
            cells_add_round_box(&strip, &figure->rounds[i], i ? -1 : 1);
        if (pen->damage)
            strip_mark_damage(pen, &strip, even_odd);
        kernels->strip(pen, &strip, even_odd);
    }
}

/* Between the corners of rounded boxes whose sides lie between pixels, the rows are plain boxes.
 * Returns false, with nothing drawn, if there are few such rows. */
static bool draw_with_straight_sides(const struct pen *pen, const struct figure *figure)
{
    const struct round_box *outer = figure->rounds, *inner = outer + figure->round_count - 1;
    int32_t corner = (int32_t)ceil(greater(outer->inset + outer->ry, inner->inset + inner->ry));
    int32_t start = (int32_t)outer->inset, end = (int32_t)inner->inset;
    struct box box = outer->box;
    int32_t top = box.y0 + corner, bottom = box.y1 - corner;
    if (start != outer->inset || end != inner->inset || bottom - top < LEAST_STRAIGHT_ROWS)
        return false;
    const struct box sides[] = {
        {box.x0 + start, top, inner == outer ? box.x1 - start : box.x0 + end, bottom},
        {box.x1 - end, top, box.x1 - start, bottom},
    };
    const struct box ends[] = {{box.x0, box.y0, box.x1, top}, {box.x0, bottom, box.x1, box.y1}};
    for (int i = 0; i < 2; i++) {
        struct pen part = *pen;
        part.clip = box_intersect(ends[i], pen->clip);
        draw_figure(&part, figure, true, false);
        pen_mark(pen, box_intersect(sides[i], pen->clip));
        span_paint_box(pen, box_intersect(sides[i], pen->clip));
    }
    return true;
}

static const struct edge_set *find_polygon_edges(struct edge_builder *builder,
                                                 const struct shape *shape,
                                                 const struct style *style, struct box clip)
{
    struct vec corners[EDGES_CORNERS];
    uint32_t count = shape_type_of(shape)->find_corners(shape, style, corners);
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
    if (is_small_polygon(shape, style))
        figure.edges = find_polygon_edges(&builder, shape, style, pen->clip);
    else if (!figure.edges)
        figure.round_count = find_round_boxes(shape, style, figure.rounds);
    if (!figure.edges && !figure.round_count) {
        struct round_arc arc;
        if (find_round_arc(shape, style, &arc))
            round_arc_draw(pen, sweep_kernels_for(pen->simd), &arc);
        return;
    }
    if (is_disc(shape, &figure)) {
        pen_mark(pen, box_intersect(figure.rounds[0].box, pen->clip));
        sweep_kernels_for(pen->simd)->disc(
            pen, &(struct disc){figure.rounds[0].box, (int32_t)figure.rounds[0].rx});
        return;
    }
    if (figure.round_count && (corners_draw(pen, figure.rounds, figure.round_count) ||
                               draw_with_straight_sides(pen, &figure)))
        return;

    const struct shape_type *type = shape_type_of(shape);
    struct shade shade;
    struct pen shaded;
    if (type->vertex_colors && !pen->paint.replace && shade_init(&shade, shape, &style->matrix)) {
        shaded = *pen;
        shaded.paint.shader = &shade.shader;
        pen = &shaded;
    }
    bool even_odd = shape->fill && type->uses_fill_rule && style->fill_rule == FILL_EVEN_ODD;
    draw_figure(pen, &figure, style->antialias, even_odd);
}
