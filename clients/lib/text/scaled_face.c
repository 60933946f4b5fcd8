#include "text/scaled_face.h"

#include <hb-ot.h>
#include <math.h>
#include <stdlib.h>
#include FT_OUTLINE_H

#include "text/bitmap_font.h"

/* Hinting would move the layers of a colour glyph apart. */
static bool face_is_hinted(const struct face *face, const struct scaling *scaling)
{
    return scaling->hinting != RD_TEXT_SMOOTH && face->kind == FACE_OUTLINES && !face->has_layers;
}

bool scaled_face_serves(const struct scaled_face *scaled, const struct scaling *scaling)
{
    const struct face *face = scaled->face;
    const struct scaling *own = &scaled->scaling;
    return own->hinting == (face_is_hinted(face, scaling) ? scaling->hinting : RD_TEXT_SMOOTH) &&
           (!scaled->on_grid || own->pixels == scaling->pixels) &&
           (!face->variable || (own->axes.count == scaling->axes.count &&
                                memcmp((const void *)own->axes.items, scaling->axes.items,
                                       own->axes.count * sizeof *own->axes.items) == 0));
}

/* The scaled faces of a face share one FT_Face, which has one size and one set of coordinates. */
static void scaled_face_select(struct scaled_face *scaled)
{
    struct face *face = scaled->face;
    if (face->selected_scale == scaled->id)
        return;
    face->selected_scale = scaled->id;
    if (face->variable)
        face_succeeded(face, FT_Set_Var_Design_Coordinates(face->ft, face->variable->num_axis,
                                                           scaled->coordinates));
    if (face->kind == FACE_BITMAPS)
        scaled->factor = strike_select(face, scaled->scaling.pixels);
    else if (scaled->on_grid)
        face_succeeded(face,
                       FT_Set_Pixel_Sizes(face->ft, 0, (FT_UInt)lround(scaled->scaling.pixels)));
}

/* A damaged font can give a bitmap that has a size but no pixels. That glyph is left blank. */
static bool face_load_glyph(struct face *face, uint32_t glyph, FT_Int32 flags)
{
    if (!face_succeeded(face, FT_Load_Glyph(face->ft, glyph, flags)))
        return false;
    FT_Bitmap *bitmap = &face->ft->glyph->bitmap;
    if (!bitmap->buffer)
        bitmap->width = bitmap->rows = 0;
    return true;
}

static bool scaled_face_load(struct scaled_face *scaled, uint32_t glyph)
{
    struct face *face = scaled->face;
    enum rd_text_rendering hinting = scaled->scaling.hinting;
    /* Crisp text uses the bitmaps that some outline fonts carry for small sizes. */
    FT_Int32 flags = face->kind == FACE_PICTURES  ? FT_LOAD_COLOR
                     : face->kind == FACE_BITMAPS ? FT_LOAD_DEFAULT
                     : hinting == RD_TEXT_CRISP   ? FT_LOAD_TARGET_MONO
                     : hinting == RD_TEXT_HINTED  ? FT_LOAD_NO_BITMAP
                                                  : FT_LOAD_NO_SCALE;
    scaled_face_select(scaled);
    if (face_load_glyph(face, glyph, flags))
        return true;
    /* A glyph whose hinting program is damaged can still be drawn. */
    return hinting != RD_TEXT_SMOOTH && face_load_glyph(face, glyph, flags | FT_LOAD_NO_HINTING);
}

/* The outline of the glyph that has just been loaded. */
static FT_Outline *scaled_face_loaded_outline(struct scaled_face *scaled)
{
    FT_GlyphSlot slot = scaled->face->ft->glyph;
    if (slot->format == FT_GLYPH_FORMAT_BITMAP && !bitmap_to_outline(scaled->face, scaled->factor))
        return NULL;
    return slot->format == FT_GLYPH_FORMAT_OUTLINE && slot->outline.n_points > 0 ? &slot->outline
                                                                                 : NULL;
}

FT_Outline *scaled_face_outline(struct scaled_face *scaled, uint32_t glyph)
{
    return scaled_face_load(scaled, glyph) ? scaled_face_loaded_outline(scaled) : NULL;
}

const FT_Bitmap *scaled_face_picture(struct scaled_face *scaled, uint32_t glyph)
{
    const FT_Bitmap *bitmap = &scaled->face->ft->glyph->bitmap;
    return scaled_face_load(scaled, glyph) && bitmap->pixel_mode == FT_PIXEL_MODE_BGRA &&
                   bitmap->width > 0 && bitmap->rows > 0
               ? bitmap
               : NULL;
}

bool scaled_face_layer(const struct scaled_face *scaled, uint32_t glyph, unsigned index,
                       struct glyph_layer *layer)
{
    if (!scaled->face->has_layers || index >= GLYPH_LAYERS_MAX)
        return false;
    hb_face_t *tables = scaled->face->tables;
    hb_ot_color_layer_t found;
    unsigned count = 1;
    if (hb_ot_color_glyph_get_layers(tables, glyph, index, &count, &found) <= index || count == 0)
        return false;
    /* The index 0xffff, which stands for the foreground, is beyond every palette. */
    hb_color_t color = 0;
    bool in_palette = hb_ot_color_palette_get_colors(tables, 0, found.color_index, &count, &color) >
                      found.color_index;
    *layer = (struct glyph_layer){found.glyph, !in_palette,
                                  (rd_rgba){hb_color_get_red(color), hb_color_get_green(color),
                                            hb_color_get_blue(color), hb_color_get_alpha(color)}};
    return true;
}

/* Extends the ink by a box whose y grows up, in which `em` is the size of an em. */
static void metrics_add_ink(struct glyph_metrics *metrics, FT_BBox box, double em)
{
    bool first = metrics->left == metrics->right;
    float left = (float)((double)box.xMin / em), top = (float)(-(double)box.yMax / em);
    float right = (float)((double)box.xMax / em), bottom = (float)(-(double)box.yMin / em);
    metrics->left = first ? left : fminf(metrics->left, left);
    metrics->top = first ? top : fminf(metrics->top, top);
    metrics->right = first ? right : fmaxf(metrics->right, right);
    metrics->bottom = first ? bottom : fmaxf(metrics->bottom, bottom);
}

static void metrics_add_outline(struct glyph_metrics *metrics, const FT_Outline *outline,
                                double units)
{
    if (!outline)
        return;
    FT_BBox box;
    FT_Outline_Get_CBox(outline, &box);
    metrics_add_ink(metrics, box, units);
}

/* A picture has a transparent margin, which is not ink. */
static void metrics_add_picture(struct glyph_metrics *metrics, FT_Face ft)
{
    const FT_Bitmap *bitmap = &ft->glyph->bitmap;
    for (int y = 0; y < (int)bitmap->rows; y++) {
        const uint8_t *alpha = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch + 3;
        FT_Pos start = 0, end = (FT_Pos)bitmap->width;
        while (start < end && !alpha[4 * start])
            start++;
        while (start < end && !alpha[4 * (end - 1)])
            end--;
        FT_Pos left = ft->glyph->bitmap_left, top = ft->glyph->bitmap_top - y;
        if (start < end)
            metrics_add_ink(metrics, (FT_BBox){left + start, top - 1, left + end, top},
                            ft->size->metrics.y_ppem);
    }
}

const struct glyph_metrics *scaled_face_metrics(struct scaled_face *scaled, uint32_t glyph)
{
    struct glyph_metrics *metrics = &scaled->metrics[glyph & scaled->metrics_mask];
    if (metrics->key == glyph + 1)
        return metrics;
    *metrics = (struct glyph_metrics){.key = glyph + 1};
    FT_Face ft = scaled->face->ft;
    struct glyph_layer layer;
    unsigned layers = 0;
    for (; scaled_face_layer(scaled, glyph, layers, &layer); layers++)
        metrics_add_outline(metrics, scaled_face_outline(scaled, layer.glyph), scaled->units);
    if (scaled->face->kind == FACE_PICTURES) {
        if (scaled_face_picture(scaled, glyph))
            metrics_add_picture(metrics, ft);
    } else if (layers == 0 && scaled_face_load(scaled, glyph)) {
        double advance = (double)ft->glyph->advance.x * scaled->factor;
        metrics->advance = fabs(advance) < 1 << 30 ? (int32_t)advance : 0;
        metrics_add_outline(metrics, scaled_face_loaded_outline(scaled), scaled->units);
    }
    return metrics;
}

static hb_bool_t shaper_glyph(hb_font_t *font, void *data, hb_codepoint_t code,
                              hb_codepoint_t *glyph, void *unused)
{
    (void)font;
    (void)unused;
    const struct scaled_face *scaled = data;
    *glyph = face_glyph(scaled->face, code);
    return *glyph != 0;
}

static hb_position_t shaper_advance(hb_font_t *font, void *data, hb_codepoint_t glyph, void *unused)
{
    (void)font;
    (void)unused;
    return scaled_face_metrics(data, glyph)->advance;
}

static hb_position_t shaper_position(const struct scaled_face *scaled, double ems)
{
    return (hb_position_t)lround(fmax(fmin(ems * scaled->units, 1 << 29), -(1 << 29)));
}

static hb_bool_t shaper_extents(hb_font_t *font, void *data, hb_codepoint_t glyph,
                                hb_glyph_extents_t *extents, void *unused)
{
    (void)font;
    (void)unused;
    const struct glyph_metrics *ink = scaled_face_metrics(data, glyph);
    *extents =
        (hb_glyph_extents_t){shaper_position(data, ink->left), shaper_position(data, -ink->top),
                             shaper_position(data, ink->right - ink->left),
                             shaper_position(data, ink->top - ink->bottom)};
    return true;
}

/* Has FreeType answer what HarfBuzz cannot: it knows nothing of hinting or of bitmap fonts, and is
 * not given the outlines of a large font. */
static bool shaper_consult_freetype(struct scaled_face *scaled)
{
    hb_font_t *parent = scaled->shaper;
    scaled->shaper = hb_font_create_sub_font(parent);
    hb_font_destroy(parent);
    hb_font_funcs_t *funcs = hb_font_funcs_create();
    hb_font_funcs_set_glyph_extents_func(funcs, shaper_extents, NULL, NULL);
    if (scaled->on_grid)
        hb_font_funcs_set_glyph_h_advance_func(funcs, shaper_advance, NULL, NULL);
    if (scaled->face->kind == FACE_BITMAPS)
        hb_font_funcs_set_nominal_glyph_func(funcs, shaper_glyph, NULL, NULL);
    hb_font_set_funcs(scaled->shaper, funcs, scaled, NULL);
    bool made = funcs != hb_font_funcs_get_empty() && scaled->shaper != hb_font_get_empty();
    hb_font_funcs_destroy(funcs);
    return made;
}

/* Starts from the named instance, and keeps each value within its axis's range. */
static bool scaled_face_set_axes(struct scaled_face *scaled)
{
    const FT_MM_Var *variable = scaled->face->variable;
    const struct font_settings *axes = &scaled->scaling.axes;
    float *values = malloc((variable->num_axis + 1) * sizeof *values);
    if (!values)
        return false;
    for (FT_UInt i = 0; i < variable->num_axis; i++) {
        const FT_Var_Axis *axis = &variable->axis[i];
        double value = (double)scaled->face->coordinates[i];
        for (uint32_t j = 0; j < axes->count; j++)
            if (axes->items[j].tag == axis->tag)
                value = fmin(fmax(axes->items[j].value * 65536.0, (double)axis->minimum),
                             (double)axis->maximum);
        scaled->coordinates[i] = lround(value);
        values[i] = (float)(value / 65536);
    }
    hb_font_set_var_coords_design(scaled->shaper, values, variable->num_axis);
    free(values);
    return true;
}

static void scaled_face_read_line_metrics(struct scaled_face *scaled)
{
    hb_font_extents_t extents;
    hb_font_get_extents_for_direction(scaled->shaper, HB_DIRECTION_LTR, &extents);
    scaled->ascent = extents.ascender;
    scaled->descent = -(double)extents.descender;
    scaled->line_gap = extents.line_gap;
    if (scaled->face->kind == FACE_BITMAPS) {
        const FT_Size_Metrics *strike = &scaled->face->ft->size->metrics;
        scaled->ascent = (double)strike->ascender * scaled->factor;
        scaled->descent = -(double)strike->descender * scaled->factor;
        scaled->line_gap = 0;
    } else if (scaled->on_grid) {
        scaled->ascent = ceil(scaled->ascent / 64) * 64;
        scaled->descent = ceil(scaled->descent / 64) * 64;
        scaled->line_gap = round(scaled->line_gap / 64) * 64;
    }
}

static bool scaled_face_make_shaper(struct scaled_face *scaled)
{
    struct face *face = scaled->face;
    scaled->shaper = hb_font_create(face->tables);
    if (scaled->shaper == hb_font_get_empty() || (face->variable && !scaled_face_set_axes(scaled)))
        return false;
    if (scaled->on_grid) {
        scaled_face_select(scaled);
        int pixels = (int)fmin((double)face->ft->size->metrics.y_ppem * scaled->factor, 1 << 20);
        hb_font_set_scale(scaled->shaper, pixels * 64, pixels * 64);
        hb_font_set_ppem(scaled->shaper, (unsigned)pixels, (unsigned)pixels);
    }
    scaled_face_read_line_metrics(scaled);
    return !(scaled->on_grid || face->ft->stream->read) || shaper_consult_freetype(scaled);
}

struct scaled_face *scaled_face_create(struct face *face, const struct scaling *scaling,
                                       uint64_t id)
{
    size_t axes = face->variable ? face->variable->num_axis : 0;
    struct scaled_face *scaled = calloc(1, sizeof *scaled + axes * sizeof *scaled->coordinates);
    if (!scaled)
        return NULL;
    scaled->id = id;
    scaled->face = face;
    scaled->factor = 1;
    scaled->on_grid = face_is_hinted(face, scaling) || face->kind == FACE_BITMAPS;
    scaled->units = scaled->on_grid ? scaling->pixels * 64 : hb_face_get_upem(face->tables);
    scaled->scaling = *scaling;
    if (!face_is_hinted(face, scaling))
        scaled->scaling.hinting = RD_TEXT_SMOOTH;
    /* Chinese or Japanese text uses thousands of glyphs. */
    scaled->metrics_mask = face->ft->num_glyphs > 10000 ? 4095 : 255;
    scaled->metrics = calloc(scaled->metrics_mask + 1, sizeof *scaled->metrics);
    if (scaled->metrics && scaled_face_make_shaper(scaled))
        return scaled;
    scaled_face_destroy(scaled);
    return NULL;
}

void scaled_face_destroy(struct scaled_face *scaled)
{
    hb_font_destroy(scaled->shaper);
    free(scaled->metrics);
    free(scaled);
}
