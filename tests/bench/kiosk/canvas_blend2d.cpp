/* Blend2D on one thread, with its JIT. The context lives on, so its pipelines are compiled before
 * any timing. */
#include "peer_panel.h"
#include "trial.h"

#include <blend2d/blend2d.h>

#include <cmath>

static peer_panel peer;
static BLImage target, pictures[CANVAS_PICTURES];
static BLContext context;
static BLPath icons[CANVAS_ICONS];
static BLFontFace face;
static BLFont font;
static box fade_box;

static BLRgba32 opaque(uint32_t color)
{
    return BLRgba32(color | 0xff000000);
}

static BLRectI rect_of(box b)
{
    return BLRectI(b.x0, b.y0, b.x1 - b.x0, b.y1 - b.y0);
}

static void open_context(const panel *p)
{
    peer_panel_init(&peer, p);
    trial_require(target.create_from_data(p->width, p->height, BL_FORMAT_PRGB32, peer.pixels,
                                          peer.stride * sizeof *peer.pixels) == BL_SUCCESS &&
                      context.begin(target) == BL_SUCCESS &&
                      face.create_from_file(CANVAS_FONT) == BL_SUCCESS,
                  "Blend2D made no context or no font");
    context.set_stroke_caps(BL_STROKE_CAP_ROUND);
    context.set_stroke_join(BL_STROKE_JOIN_ROUND);
}

static void close_context()
{
    context.end();
    target.reset();
    peer_panel_finish(&peer);
}

static void keep_picture(int id, const bitmap *b)
{
    trial_require(pictures[id].create_from_data(b->width, b->height,
                                                b->opaque ? BL_FORMAT_XRGB32 : BL_FORMAT_PRGB32,
                                                b->pixels, b->width * 4) == BL_SUCCESS,
                  "Blend2D made no image");
}

static void keep_icon(int id, const struct icon *shape)
{
    const vec *p = shape->points;
    icons[id].clear();
    icons[id].move_to(p->x, p->y);
    for (int i = 0; i < shape->cubics; i++, p += 3)
        icons[id].cubic_to(p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
    icons[id].close();
}

static void fill_gradient(box b, BLGradient gradient, const uint32_t *colors)
{
    for (int i = 0; i < CANVAS_STOPS; i++)
        gradient.add_stop(i / (CANVAS_STOPS - 1.0), opaque(colors[i]));
    context.fill_rect(rect_of(b), gradient);
}

static void linear(box b, vec from, vec to, const uint32_t *colors)
{
    fill_gradient(b, BLGradient(BLLinearGradientValues(from.x, from.y, to.x, to.y)), colors);
}

static void radial(box b, vec c, double radius, const uint32_t *colors)
{
    fill_gradient(b, BLGradient(BLRadialGradientValues(c.x, c.y, c.x, c.y, radius)), colors);
}

static void arc(point c, int32_t radius, double from, double to, double width, uint32_t color)
{
    context.set_stroke_width(width);
    context.stroke_arc(
        BLArc(c.x + 0.5, c.y + 0.5, radius, radius, from * M_PI / 180, (to - from) * M_PI / 180),
        opaque(color));
}

static void polyline(const vec *points, size_t count, double width, uint32_t color)
{
    static_assert(sizeof(vec) == sizeof(BLPoint), "both are two doubles");
    context.set_stroke_width(width);
    context.stroke_polyline(reinterpret_cast<const BLPoint *>(points), count, opaque(color));
}

static void draw_icon(int id, point at, uint32_t color)
{
    context.fill_path(BLPoint(at.x, at.y), icons[id], opaque(color));
}

static BLRoundRect round_rect(box b, double radius, double inset)
{
    return BLRoundRect(b.x0 + inset, b.y0 + inset, b.x1 - b.x0 - 2 * inset, b.y1 - b.y0 - 2 * inset,
                       radius + 0.5 - inset);
}

static void card(box b, int32_t radius, uint32_t color, uint32_t border_color)
{
    context.fill_round_rect(round_rect(b, radius, 0), opaque(color));
    context.set_stroke_width(CARD_BORDER);
    context.stroke_round_rect(round_rect(b, radius, CARD_BORDER / 2.0), opaque(border_color));
}

static void picture(int id, const matrix *m, box clip)
{
    context.save();
    context.clip_to_rect(rect_of(clip));
    context.set_transform(BLMatrix2D(m->xx, m->yx, m->xy, m->yy, m->x0, m->y0));
    context.blit_image(BLPoint(0, 0), pictures[id]);
    context.restore();
}

static void text(point at, double size, const char *words, uint32_t color)
{
    if (font.size() != (float)size)
        font.create_from_face(face, (float)size);
    context.fill_utf8_text(BLPointI(at.x, at.y), font, words, SIZE_MAX, opaque(color));
}

static void fade(int opacity)
{
    BLPointI corner(fade_box.x0, fade_box.y0);
    context.blit_image(corner, pictures[0]);
    context.set_global_alpha(opacity / 255.0);
    context.blit_image(corner, pictures[1]);
    context.set_global_alpha(1);
}

/* Blend2D clips only to boxes, so its users fill the shape with the picture as a pattern. */
static void clipped_picture(int id, point at, box b, int32_t radius)
{
    context.fill_round_rect(
        round_rect(b, radius, 0),
        BLPattern(pictures[id], BL_EXTEND_MODE_PAD, BLMatrix2D::make_translation(at.x, at.y)));
}

static void shadowed_card(box b, int32_t radius, uint32_t color, const card_shadow *shadow)
{
    context.blit_image(BLPointI(b.x0 - shadow->margin, b.y0 - shadow->margin + shadow->drop),
                       pictures[shadow->picture]);
    context.fill_round_rect(round_rect(b, radius, 0), opaque(color));
}

static void show(box changed)
{
    context.flush(BL_CONTEXT_FLUSH_SYNC);
    peer_panel_show(&peer, changed);
}

const canvas canvas_blend2d = {
    "blend2d",
    open_context,
    close_context,
    keep_picture,
    keep_icon,
    [](box b) { fade_box = b; },
    [](box b, uint32_t color) { context.fill_rect(rect_of(b), opaque(color)); },
    linear,
    radial,
    arc,
    polyline,
    draw_icon,
    card,
    picture,
    text,
    fade,
    clipped_picture,
    shadowed_card,
    show,
    [](uint32_t *pixels) { peer_panel_read(&peer, pixels); },
    nullptr,
};
