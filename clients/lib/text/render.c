#include "text/render.h"

#include FT_OUTLINE_H
#include <math.h>

#include "draw/frame.h"
#include "draw/path.h"
#include "draw/shadow.h"
#include "util/array.h"

enum {
    MASK_EM_MAX = 256, /* pixels; a larger glyph is cheaper as a path than as a cached mask */
    EM_REACH = 4       /* no glyph's ink lies more ems than this from its origin */
};

/* All matrices here take a glyph's ems, y down, to the layer's pixels. */
typedef struct wire_transform matrix;

static struct wire_vector matrix_apply(const matrix *m, double x, double y)
{
    return (struct wire_vector){m->xx * x + m->xy * y + m->x0, m->yx * x + m->yy * y + m->y0};
}

double transform_scale(const matrix *m)
{
    return fmax(hypot(m->xx, m->yx), hypot(m->xy, m->yy));
}

bool transform_allows_hinting(const matrix *m, double pixels)
{
    bool upright = m->xy == 0 && m->yx == 0 && fabs(m->xx) == fabs(m->yy);
    bool sideways = m->xx == 0 && m->yy == 0 && fabs(m->xy) == fabs(m->yx);
    return (upright || sideways) && pixels >= 1 && pixels <= MASK_EM_MAX;
}

struct tracing {
    struct path path;
    const matrix *matrix;
    double units;
};

static struct wire_vector trace_point(const struct tracing *tracing, const FT_Vector *point)
{
    return matrix_apply(tracing->matrix, (double)point->x / tracing->units,
                        -(double)point->y / tracing->units);
}

static int trace_move(const FT_Vector *to, void *data)
{
    struct tracing *tracing = data;
    path_move(&tracing->path, trace_point(tracing, to));
    return 0;
}

static int trace_line(const FT_Vector *to, void *data)
{
    struct tracing *tracing = data;
    path_line(&tracing->path, trace_point(tracing, to));
    return 0;
}

static int trace_quadratic(const FT_Vector *control, const FT_Vector *to, void *data)
{
    struct tracing *tracing = data;
    path_quadratic(&tracing->path, trace_point(tracing, control), trace_point(tracing, to));
    return 0;
}

static int trace_cubic(const FT_Vector *control0, const FT_Vector *control1, const FT_Vector *to,
                       void *data)
{
    struct tracing *tracing = data;
    path_cubic(&tracing->path, trace_point(tracing, control0), trace_point(tracing, control1),
               trace_point(tracing, to));
    return 0;
}

/* One glyph, or one layer of a colour glyph, at its place on the layer. */
struct drawing {
    struct renderer *renderer;
    rd_screen *screen;
    struct scaled_face *face;
    uint32_t glyph;
    matrix matrix;
    bool large; /* too large for a mask */
    bool crisp;
};

static bool draw_outline(const struct drawing *drawing)
{
    /* The shift doubles the units, so that the midpoints between control points are exact. */
    static const FT_Outline_Funcs steps = {trace_move, trace_line, trace_quadratic, trace_cubic,
                                           .shift = 1};
    rd_screen *screen = drawing->screen;
    FT_Outline *outline = scaled_face_outline(drawing->face, drawing->glyph);
    if (!outline)
        return true;
    struct tracing tracing = {.matrix = &drawing->matrix, .units = 2 * drawing->face->units};
    FT_Outline_Decompose(outline, &steps, &tracing);
    const struct path *path = &tracing.path;
    struct failure failure;
    bool traced = path_check(path, &failure) || frame_fail_with(screen, "text", &failure);
    if (traced && path->verb_count > 0) {
        screen->state.transform = (matrix){.xx = 1, .yy = 1};
        screen->state.antialias = !drawing->crisp;
        screen->state.fill_rule = RD_NON_ZERO;
        screen->pending |= STATE_TRANSFORM | STATE_ANTIALIAS | STATE_FILL_RULE;
        path_draw_once(screen, path, true);
    }
    path_finish(&tracing.path);
    return traced;
}

static bool draw_picture(const struct drawing *drawing)
{
    rd_screen *screen = drawing->screen;
    struct glyph_key key = {.face = drawing->face->id, .index = drawing->glyph};
    const struct glyph *glyph = glyphs_get(&drawing->renderer->glyphs, screen, drawing->face, &key);
    if (!glyph || !glyph->picture)
        return glyph;
    struct state *state = &screen->state;
    const matrix *m = &drawing->matrix;
    double em = drawing->face->face->ft->size->metrics.y_ppem;
    state->transform = (matrix){m->xx / em, m->yx / em, m->xy / em, m->yy / em, m->x0, m->y0};
    state->image_smooth = true;
    state->image_opacity =
        state->paint.kind == PAINT_COLOR ? (uint8_t)(state->paint.color >> 24) : 255;
    screen->pending |= STATE_TRANSFORM;
    rd_draw_picture(screen, glyph->left, glyph->top, glyph->picture, 0, 0);
    return true;
}

/* Draws a large glyph as a path, or an emoji as a picture. Both change the drawing state, so it is
 * put back afterwards. */
static bool draw_without_mask(const struct drawing *drawing)
{
    rd_screen *screen = drawing->screen;
    struct state before = screen->state;
    bool drawn =
        drawing->face->face->kind == FACE_PICTURES ? draw_picture(drawing) : draw_outline(drawing);
    screen->state = before;
    screen->pending |= STATE_TRANSFORM | STATE_ANTIALIAS | STATE_FILL_RULE;
    return drawn && link_is_up(&screen->link);
}

/* On x86 this is much quicker than `floor`. */
static int32_t round_down(double value)
{
    int32_t whole = (int32_t)value;
    return whole - (value < whole);
}

/* Splits a position into a pixel, which is returned, and a subpixel phase. `whole` rounds to a
 * whole pixel: that keeps a baseline sharp when it runs along the pixel grid. */
static int32_t draw_split(double position, bool whole, uint8_t *phase)
{
    int32_t steps = whole ? round_down(position + 0.5) * GLYPH_PHASES
                          : round_down(position * GLYPH_PHASES + 0.5);
    *phase = (uint8_t)((uint32_t)steps % GLYPH_PHASES);
    return (steps - *phase) / GLYPH_PHASES;
}

static bool draw_stamp(const struct drawing *drawing)
{
    struct renderer *renderer = drawing->renderer;
    const matrix *m = &drawing->matrix;
    struct glyph_key key = {drawing->face->id, (float)m->xx,   (float)m->yx,           (float)m->xy,
                            (float)m->yy,      drawing->glyph, .crisp = drawing->crisp};
    int32_t x = draw_split(m->x0, m->xx == 0, &key.phase_x);
    int32_t y = draw_split(m->y0, m->yx == 0, &key.phase_y);
    const struct glyph *glyph = glyphs_get(&renderer->glyphs, drawing->screen, drawing->face, &key);
    if (glyph && glyph->bytes)
        renderer->stamps[renderer->stamp_count++] =
            (struct wire_stamp){glyph->id, x + glyph->left, y + glyph->top};
    return glyph;
}

/* Sends the masks that are waiting. That must come before a change of paint. */
static void renderer_flush(struct renderer *renderer, rd_screen *screen)
{
    if (renderer->stamp_count > 0)
        FRAME_COMMAND(screen, masks, renderer->stamps, (uint32_t)renderer->stamp_count);
    renderer->stamp_count = 0;
}

static bool draw_plain(const struct drawing *drawing)
{
    return drawing->large || drawing->face->face->kind == FACE_PICTURES ? draw_without_mask(drawing)
                                                                        : draw_stamp(drawing);
}

/* A layer takes its colour from the font, and its opacity also from the text's colour. */
static bool draw_layer(struct drawing drawing, const struct glyph_layer *layer)
{
    rd_screen *screen = drawing.screen;
    struct paint *paint = &screen->state.paint;
    enum paint_kind kind = paint->kind;
    uint32_t color = paint->color;
    renderer_flush(drawing.renderer, screen);
    if (!layer->foreground) {
        rd_rgba own = layer->color;
        own.a = (uint8_t)((own.a * (kind == PAINT_COLOR ? color >> 24 : 255) + 127) / 255);
        paint->kind = PAINT_COLOR;
        paint->color = state_pack_color(own);
        screen->pending |= STATE_PAINT;
    }
    drawing.glyph = layer->glyph;
    bool drawn = draw_plain(&drawing);
    renderer_flush(drawing.renderer, screen);
    paint->kind = kind;
    paint->color = color;
    screen->pending |= STATE_PAINT;
    return drawn;
}

static bool draw_glyph(const struct drawing *drawing)
{
    struct glyph_layer layer;
    unsigned layers = 0;
    for (; scaled_face_layer(drawing->face, drawing->glyph, layers, &layer); layers++)
        if (!draw_layer(*drawing, &layer))
            return false;
    return layers > 0 || draw_plain(drawing);
}

/* Rounds the place of a glyph that is fitted to the grid. In centred text every glyph may lie half
 * way between two pixels, and errors in the last digit must not send them different ways. */
static double snap_to_pixel(double position)
{
    return floor(position + 0.5 + 1e-6);
}

/* Text that lies off the layer can still cast its shadow on it, but not from this far. */
static int32_t layer_coordinate(double position)
{
    return (int32_t)fmin(fmax(position, -3 * WIRE_SIDE_MAX), 3 * WIRE_SIDE_MAX);
}

struct wire_clip transform_bounds(const matrix *m, const struct extents *box)
{
    struct extents bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++) {
        struct wire_vector corner =
            matrix_apply(m, i & 1 ? box->right : box->left, i & 2 ? box->bottom : box->top);
        bounds = (struct extents){fmin(bounds.left, corner.x), fmin(bounds.top, corner.y),
                                  fmax(bounds.right, corner.x), fmax(bounds.bottom, corner.y)};
    }
    int32_t left = layer_coordinate(floor(bounds.left)), top = layer_coordinate(floor(bounds.top));
    return (struct wire_clip){left, top, layer_coordinate(ceil(bounds.right)) - left,
                              layer_coordinate(ceil(bounds.bottom)) - top};
}

/* Draws glyphs of one span. False once the frame has failed. */
static bool draw_glyphs(struct renderer *renderer, rd_screen *screen, const struct layout *layout,
                        const struct placed_glyph *glyph, const struct placed_glyph *end,
                        struct wire_vector origin)
{
    const matrix user = screen->state.transform;
    const struct text_format *format = span_format(&layout->text, glyph->span);
    double size = format->size;
    struct drawing drawing = {
        renderer, screen,
        .matrix = {user.xx * size, user.yx * size, user.xy * size, user.yy * size, 0, 0},
        .crisp = format->crisp};
    double em = transform_scale(&drawing.matrix);
    double reach = WIRE_SIDE_MAX / 2.0 + EM_REACH * em + shadow_margin(screen);
    drawing.large = em > MASK_EM_MAX;
    bool along_grid = user.xx == 0 || user.yx == 0, drawn = true;
    for (; drawn && glyph < end; glyph++) {
        struct wire_vector at =
            matrix_apply(&user, origin.x + glyph->x * layout->em, origin.y + glyph->y * layout->em);
        /* Skip a glyph that lies outside even the largest layer, and whose shadow does. */
        if (fabs(at.x - WIRE_SIDE_MAX / 2.0) > reach || fabs(at.y - WIRE_SIDE_MAX / 2.0) > reach)
            continue;
        bool snap = glyph->face->on_grid && along_grid;
        drawing.matrix.x0 = snap ? snap_to_pixel(at.x) : at.x;
        drawing.matrix.y0 = snap ? snap_to_pixel(at.y) : at.y;
        drawing.face = glyph->face;
        drawing.glyph = glyph->glyph;
        drawn = draw_glyph(&drawing);
    }
    renderer_flush(renderer, screen);
    return drawn;
}

static void draw_spans(struct renderer *renderer, rd_screen *screen, const struct layout *layout,
                       const struct span_list *spans, struct wire_vector origin)
{
    const struct placed_glyph *glyphs = layout->glyphs.items;
    struct paint before = screen->state.paint;
    bool drawn = true;
    for (size_t start = 0, end = 0; drawn && start < layout->glyphs.count; start = end) {
        while (end < layout->glyphs.count && glyphs[end].span == glyphs[start].span)
            end++;
        span_list_get_paint(spans, glyphs[start].span, &screen->state.paint);
        screen->pending |= STATE_PAINT;
        drawn = draw_glyphs(renderer, screen, layout, glyphs + start, glyphs + end, origin);
    }
    screen->state.paint = before;
    screen->pending |= STATE_PAINT;
}

void renderer_draw(struct renderer *renderer, rd_screen *screen, const struct layout *layout,
                   const struct span_list *spans, struct wire_vector origin)
{
    const struct placed_glyphs *placed = &layout->glyphs;
    if (!frame_ready(screen) || placed->count == 0)
        return;
    if (!array_reserve(&renderer->stamps, &renderer->stamp_capacity, placed->count,
                       sizeof *renderer->stamps)) {
        frame_overflow(screen, WIRE_PUT_NO_MEMORY);
        return;
    }
    shadow_group_begin(screen);
    if (spans)
        draw_spans(renderer, screen, layout, spans, origin);
    else
        draw_glyphs(renderer, screen, layout, placed->items, placed->items + placed->count, origin);
    shadow_group_end(screen);
    glyphs_trim(&renderer->glyphs, screen);
}

void renderer_finish(struct renderer *renderer)
{
    glyphs_finish(&renderer->glyphs);
    free(renderer->stamps);
}
