#include "text/render.h"

#include FT_OUTLINE_H
#include <math.h>

#include "draw/frame.h"
#include "draw/path.h"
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

static double matrix_em_size(const matrix *m)
{
    return fmax(hypot(m->xx, m->yx), hypot(m->xy, m->yy));
}

struct tracing {
    struct path path;
    const matrix *matrix;
    double units;
};

static struct wire_vector trace_point(const struct tracing *tracing, const FT_Vector *point)
{
    return matrix_apply(tracing->matrix, (double)point->x / tracing->units,
                        (double)-point->y / tracing->units);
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

static bool draw_outline(rd_screen *screen, const struct placed_glyph *glyph, const matrix *m)
{
    /* The shift doubles the units, so that the midpoints between control points are exact. */
    static const FT_Outline_Funcs steps = {trace_move, trace_line, trace_quadratic, trace_cubic,
                                           .shift = 1};
    if (!glyph_load_outline(screen, glyph->face, glyph->glyph))
        return false;
    struct tracing tracing = {.matrix = m, .units = 2 * glyph->face->units};
    FT_Outline_Decompose(&glyph->face->outlines->glyph->outline, &steps, &tracing);
    const struct path *path = &tracing.path;
    struct failure failure;
    bool traced = path_check(path, &failure) || frame_fail_with(screen, "text", &failure);
    if (traced && path->verb_count > 0) {
        screen->state.transform = (matrix){.xx = 1, .yy = 1};
        screen->state.antialias = true;
        screen->state.fill_rule = RD_NON_ZERO;
        screen->pending |= STATE_TRANSFORM | STATE_ANTIALIAS | STATE_FILL_RULE;
        FRAME_COMMAND(screen, fill_path, path->verbs, path->verb_count, path->points,
                      path->point_count);
    }
    path_finish(&tracing.path);
    return traced;
}

static bool draw_picture(struct renderer *renderer, rd_screen *screen,
                         const struct placed_glyph *placed, const matrix *m)
{
    struct glyph_key key = {.face = placed->face, .index = placed->glyph};
    const struct glyph *glyph = glyphs_get(&renderer->glyphs, screen, &key);
    if (!glyph || !glyph->picture)
        return glyph;
    struct state *state = &screen->state;
    double em = placed->face->outlines->size->metrics.y_ppem;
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
static bool draw_without_mask(struct renderer *renderer, rd_screen *screen,
                              const struct placed_glyph *glyph, const matrix *m)
{
    struct state before = screen->state;
    bool drawn = FT_IS_SCALABLE(glyph->face->outlines) ? draw_outline(screen, glyph, m)
                                                       : draw_picture(renderer, screen, glyph, m);
    screen->state = before;
    screen->pending |= STATE_TRANSFORM | STATE_ANTIALIAS | STATE_FILL_RULE;
    return drawn && link_is_up(&screen->link);
}

/* Splits a position into a pixel, which is returned, and a subpixel phase. `whole` rounds to a
 * whole pixel: that keeps a baseline sharp when it runs along the pixel grid. */
static int32_t draw_split(double position, bool whole, uint16_t *phase)
{
    double steps =
        whole ? floor(position + 0.5) * GLYPH_PHASES : floor(position * GLYPH_PHASES + 0.5);
    double pixel = floor(steps / GLYPH_PHASES);
    *phase = (uint16_t)(steps - pixel * GLYPH_PHASES);
    return (int32_t)pixel;
}

static bool draw_stamp(struct renderer *renderer, rd_screen *screen,
                       const struct placed_glyph *placed, const matrix *m, size_t *count)
{
    struct glyph_key key = {placed->face, (float)m->xx, (float)m->yx,
                            (float)m->xy, (float)m->yy, .index = placed->glyph};
    int32_t x = draw_split(m->x0, m->xx == 0, &key.phase_x);
    int32_t y = draw_split(m->y0, m->yx == 0, &key.phase_y);
    const struct glyph *glyph = glyphs_get(&renderer->glyphs, screen, &key);
    if (glyph && glyph->bytes)
        renderer->stamps[(*count)++] =
            (struct wire_stamp){glyph->id, x + glyph->left, y + glyph->top};
    return glyph;
}

void renderer_draw(struct renderer *renderer, rd_screen *screen, const struct placed_glyphs *placed,
                   struct wire_vector origin)
{
    if (!frame_ready(screen))
        return;
    if (!array_reserve(&renderer->stamps, &renderer->stamp_capacity, placed->count,
                       sizeof *renderer->stamps)) {
        frame_overflow(screen, WIRE_PUT_NO_MEMORY);
        return;
    }
    const matrix user = screen->state.transform;
    double size = screen->state.font_size;
    matrix m = {user.xx * size, user.yx * size, user.xy * size, user.yy * size, 0, 0};
    double em = matrix_em_size(&m), reach = WIRE_SIDE_MAX / 2.0 + EM_REACH * em;
    size_t count = 0;
    bool drawn = true;
    for (size_t i = 0; drawn && i < placed->count; i++) {
        const struct placed_glyph *glyph = &placed->items[i];
        struct wire_vector at =
            matrix_apply(&user, origin.x + glyph->x * size, origin.y + glyph->y * size);
        /* Skip a glyph that lies outside even the largest layer. */
        if (fabs(at.x - WIRE_SIDE_MAX / 2.0) > reach || fabs(at.y - WIRE_SIDE_MAX / 2.0) > reach)
            continue;
        m.x0 = at.x;
        m.y0 = at.y;
        drawn = em <= MASK_EM_MAX && FT_IS_SCALABLE(glyph->face->outlines)
                    ? draw_stamp(renderer, screen, glyph, &m, &count)
                    : draw_without_mask(renderer, screen, glyph, &m);
    }
    if (drawn && count > 0)
        FRAME_COMMAND(screen, masks, renderer->stamps, (uint32_t)count);
    glyphs_trim(&renderer->glyphs, screen);
}

void renderer_finish(struct renderer *renderer)
{
    glyphs_finish(&renderer->glyphs);
    free(renderer->stamps);
}
