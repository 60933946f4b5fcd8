/* Cairo's image back end. Text is shaped by HarfBuzz, as it is under Pango. */
#include "peer_panel.h"
#include "trial.h"

#include <cairo.h>
#include <hb.h>
#include <math.h>

enum {
    MOST_GLYPHS = 512
};

static struct peer_panel peer;
static cairo_t *cr;
static cairo_surface_t *pictures[CANVAS_PICTURES];
static struct icon icons[CANVAS_ICONS];
static hb_font_t *shaper;
static hb_buffer_t *shaped;
static struct box fade_box;

static cairo_surface_t *surface_over(uint32_t *pixels, bool opaque, int32_t width, int32_t height,
                                     ptrdiff_t stride)
{
    return cairo_image_surface_create_for_data((uint8_t *)pixels,
                                               opaque ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32,
                                               width, height, (int)(stride * sizeof *pixels));
}

static void open_font(void)
{
    cairo_select_font_face(cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);

    hb_blob_t *file = hb_blob_create_from_file(CANVAS_FONT);
    hb_face_t *face = hb_face_create(file, 0);
    shaper = hb_font_create(face);
    shaped = hb_buffer_create();
    hb_face_destroy(face);
    hb_blob_destroy(file);
}

static void open_context(const struct panel *panel)
{
    peer_panel_init(&peer, panel);
    cairo_surface_t *target =
        surface_over(peer.pixels, true, panel->width, panel->height, peer.stride);
    cr = cairo_create(target);
    cairo_surface_destroy(target);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    open_font();
}

static void close_context(void)
{
    cairo_destroy(cr);
    for (int id = 0; id < CANVAS_PICTURES; id++) {
        cairo_surface_destroy(pictures[id]);
        pictures[id] = NULL;
    }
    hb_buffer_destroy(shaped);
    hb_font_destroy(shaper);
    peer_panel_finish(&peer);
}

static void keep_picture(int id, const struct bitmap *bitmap)
{
    pictures[id] =
        surface_over(bitmap->pixels, bitmap->opaque, bitmap->width, bitmap->height, bitmap->width);
}

static void keep_icon(int id, const struct icon *icon)
{
    icons[id] = *icon;
}

static void keep_fade(struct box box)
{
    fade_box = box;
}

static double channel(uint32_t color, int shift)
{
    return (color >> shift & 255) / 255.0;
}

static void set_color(uint32_t color)
{
    cairo_set_source_rgb(cr, channel(color, 16), channel(color, 8), channel(color, 0));
}

static void add_box(struct box box)
{
    cairo_rectangle(cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
}

static void fill(struct box box, uint32_t color)
{
    set_color(color);
    add_box(box);
    cairo_fill(cr);
}

static void fill_gradient(struct box box, cairo_pattern_t *gradient, const uint32_t *colors)
{
    for (int i = 0; i < CANVAS_STOPS; i++)
        cairo_pattern_add_color_stop_rgb(gradient, i / (CANVAS_STOPS - 1.0), channel(colors[i], 16),
                                         channel(colors[i], 8), channel(colors[i], 0));
    cairo_set_source(cr, gradient);
    cairo_pattern_destroy(gradient);
    add_box(box);
    cairo_fill(cr);
}

static void linear(struct box box, struct vec from, struct vec to, const uint32_t *colors)
{
    fill_gradient(box, cairo_pattern_create_linear(from.x, from.y, to.x, to.y), colors);
}

static void radial(struct box box, struct vec c, double radius, const uint32_t *colors)
{
    fill_gradient(box, cairo_pattern_create_radial(c.x, c.y, 0, c.x, c.y, radius), colors);
}

static void stroke(double width, uint32_t color)
{
    set_color(color);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

static void arc(struct point centre, int32_t radius, double from, double to, double width,
                uint32_t color)
{
    cairo_arc(cr, centre.x + 0.5, centre.y + 0.5, radius, from * M_PI / 180, to * M_PI / 180);
    stroke(width, color);
}

static void polyline(const struct vec *points, size_t count, double width, uint32_t color)
{
    for (size_t i = 0; i < count; i++)
        cairo_line_to(cr, points[i].x, points[i].y);
    stroke(width, color);
}

static void icon(int id, struct point at, uint32_t color)
{
    const struct vec *p = icons[id].points;
    cairo_translate(cr, at.x, at.y);
    cairo_move_to(cr, p->x, p->y);
    for (int i = 0; i < icons[id].cubics; i++, p += 3)
        cairo_curve_to(cr, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
    cairo_identity_matrix(cr);
    set_color(color);
    cairo_fill(cr);
}

static void add_rounded_box(struct box box, int32_t radius, double inset)
{
    double in = radius + 0.5;
    const struct vec centres[] = {{box.x1 - in, box.y1 - in},
                                  {box.x0 + in, box.y1 - in},
                                  {box.x0 + in, box.y0 + in},
                                  {box.x1 - in, box.y0 + in}};
    for (int i = 0; i < 4; i++)
        cairo_arc(cr, centres[i].x, centres[i].y, in - inset, i * M_PI / 2, (i + 1) * M_PI / 2);
    cairo_close_path(cr);
}

static void card(struct box box, int32_t radius, uint32_t color, uint32_t border_color)
{
    add_rounded_box(box, radius, 0);
    set_color(color);
    cairo_fill(cr);
    add_rounded_box(box, radius, CARD_BORDER / 2.0);
    stroke(CARD_BORDER, border_color);
}

static void picture(int id, const struct matrix *m, struct box clip)
{
    cairo_save(cr);
    add_box(clip);
    cairo_clip(cr);
    cairo_set_matrix(cr, &(cairo_matrix_t){m->xx, m->yx, m->xy, m->yy, m->x0, m->y0});
    cairo_set_source_surface(cr, pictures[id], 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    add_box(box_at(0, 0, cairo_image_surface_get_width(pictures[id]),
                   cairo_image_surface_get_height(pictures[id])));
    cairo_fill(cr);
    cairo_restore(cr);
}

static void text(struct point baseline, double size, const char *words, uint32_t color)
{
    hb_buffer_clear_contents(shaped);
    hb_buffer_add_utf8(shaped, words, -1, 0, -1);
    hb_buffer_guess_segment_properties(shaped);
    hb_shape(shaper, shaped, NULL, 0);
    unsigned count;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(shaped, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(shaped, NULL);
    trial_require(count <= MOST_GLYPHS, "a line of text is too long");
    cairo_glyph_t glyphs[MOST_GLYPHS];
    double x = baseline.x, scale = size / hb_face_get_upem(hb_font_get_face(shaper));
    for (unsigned i = 0; i < count; x += places[i++].x_advance * scale)
        glyphs[i] = (cairo_glyph_t){infos[i].codepoint, x, baseline.y};
    set_color(color);
    cairo_set_font_size(cr, size);
    cairo_show_glyphs(cr, glyphs, (int)count);
}

static void fade(int opacity)
{
    for (int id = 0; id < 2; id++) {
        cairo_set_source_surface(cr, pictures[id], fade_box.x0, fade_box.y0);
        cairo_paint_with_alpha(cr, id ? opacity / 255.0 : 1);
    }
}

/* A fill with the picture as its source, as Cairo's users write for one picture. */
static void clipped_picture(int id, struct point at, struct box box, int32_t radius)
{
    cairo_set_source_surface(cr, pictures[id], at.x, at.y);
    add_rounded_box(box, radius, 0);
    cairo_fill(cr);
}

static void shadowed_card(struct box box, int32_t radius, uint32_t color,
                          const struct card_shadow *shadow)
{
    cairo_set_source_surface(cr, pictures[shadow->picture], box.x0 - shadow->margin,
                             box.y0 - shadow->margin + shadow->drop);
    cairo_paint(cr);
    add_rounded_box(box, radius, 0);
    set_color(color);
    cairo_fill(cr);
}

static void show(struct box changed)
{
    cairo_surface_flush(cairo_get_target(cr));
    trial_require(cairo_status(cr) == CAIRO_STATUS_SUCCESS, "Cairo failed");
    peer_panel_show(&peer, changed);
}

static void read_panel(uint32_t *pixels)
{
    peer_panel_read(&peer, pixels);
}

const struct canvas canvas_cairo = {
    "cairo",         open_context,  close_context, keep_picture, keep_icon, keep_fade, fill, linear,
    radial,          arc,           polyline,      icon,         card,      picture,   text, fade,
    clipped_picture, shadowed_card, show,          read_panel,   NULL,
};
