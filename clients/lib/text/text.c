/* The calls for fonts and text. */
#include "text/text.h"

#include <math.h>
#include <stdlib.h>

#include "draw/frame.h"
#include "text/confine.h"
#include "text/render.h"
#include "text/style.h"

struct typesetter {
    struct fonts fonts;
    hb_language_t locale_language;
    struct text_format format; /* of the latest text */
    struct layout layout;
    struct renderer renderer;
};

/* Where a text goes. A point is a box of no size in which nothing wraps. */
struct text_box {
    double x, y, width, height;
    bool wrap;
};

void typesetter_invalidate(struct typesetter *typesetter, uint32_t frame)
{
    if (typesetter)
        glyphs_invalidate(&typesetter->renderer.glyphs, frame);
}

void typesetter_destroy(struct typesetter *typesetter)
{
    if (!typesetter)
        return;
    renderer_finish(&typesetter->renderer);
    layout_finish(&typesetter->layout);
    fonts_finish(&typesetter->fonts);
    free(typesetter);
}

/* Every call that uses fonts starts with this. */
static bool text_begin(rd_screen *screen, struct failure *failure)
{
    if (!screen->typesetter) {
        screen->typesetter = calloc(1, sizeof *screen->typesetter);
        if (!screen->typesetter)
            return failure_no_memory(failure);
        char language[LANGUAGE_SIZE];
        style_locale_language(language);
        screen->typesetter->locale_language = hb_language_from_string(language, -1);
    }
    face_cache_begin_round(&screen->typesetter->fonts.faces);
    return true;
}

static struct font *text_find_font(rd_screen *screen, const char *name, struct failure *failure)
{
    return text_begin(screen, failure) ? fonts_find(&screen->typesetter->fonts, name, failure)
                                       : NULL;
}

void rd_font(rd_screen *screen, const char *name_or_file, double size)
{
    if (!screen)
        return;
    if (name_or_file && size == 0)
        size = screen->state.font_size;
    if (!frame_check_range(screen, "font", "size", size, 0.001, WIRE_RADIUS_MAX))
        return;
    struct failure failure;
    struct font *font =
        name_or_file ? text_find_font(screen, name_or_file, &failure) : screen->state.font;
    if (name_or_file && !font) {
        frame_fail_with(screen, "font", &failure);
        return;
    }
    screen->state.font = font;
    screen->state.font_size = size;
}

/* Sets the typesetter's format from the drawing state. */
static bool text_choose_format(struct typesetter *typesetter, const struct state *state,
                               struct failure *failure)
{
    const struct text_style *style = &state->text;
    struct text_format *format = &typesetter->format;
    format->language = style->language[0] ? hb_language_from_string(style->language, -1)
                                          : typesetter->locale_language;
    format->feature_count = style->features.count;
    for (uint32_t i = 0; i < style->features.count; i++) {
        const struct font_setting *feature = &style->features.items[i];
        format->features[i] = (hb_feature_t){feature->tag, (uint32_t)feature->value,
                                             HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END};
    }
    /* A transform may flatten everything, and the size is divided by. */
    double pixels = fmax(state->font_size * transform_scale(&state->transform), 1e-3);
    bool hinted = transform_allows_hinting(&state->transform, pixels);
    struct fonts *fonts = &typesetter->fonts;
    format->font = (struct font_choice){
        .fonts = fonts,
        .font = state->font ? state->font : fonts_find(fonts, "sans-serif", failure),
        .language = style->language,
        .scaling = {pixels, hinted ? style->rendering : RD_TEXT_SMOOTH, style->axes},
    };
    return format->font.font && font_choose(&format->font, failure);
}

static bool text_lay_out(rd_screen *screen, const char *text, const struct text_box *box,
                         struct failure *failure)
{
    if (!text_begin(screen, failure))
        return false;
    const struct state *state = &screen->state;
    struct typesetter *typesetter = screen->typesetter;
    struct layout_rules rules = {state->font_size, box->wrap, box->width, box->height,
                                 state->align};
    return text_choose_format(typesetter, state, failure) &&
           layout_text(&typesetter->layout, &typesetter->format, text ? text : "", &rules,
                       failure) &&
           face_cache_check_round(&typesetter->fonts.faces, failure);
}

/* Draws the text that has just been laid out. */
static void text_place(rd_screen *screen, const struct text_box *box)
{
    struct typesetter *typesetter = screen->typesetter;
    struct layout *layout = &typesetter->layout;
    enum rd_valign valign = screen->state.valign;
    double share = valign == RD_VALIGN_MIDDLE ? 0.5 : valign == RD_VALIGN_BOTTOM ? 1 : 0;
    double baseline = box->y, em = screen->state.font_size;
    if (box->wrap || valign != RD_VALIGN_BASELINE)
        baseline += (box->height - layout->size.height) * share + layout->size.ascent;
    struct wire_vector origin = {box->x, baseline};
    if (!layout_box_holds_a_character(layout)) {
        renderer_draw(&typesetter->renderer, screen, &layout->glyphs, origin);
        return;
    }
    struct extents edges = {box->x, box->y, box->x + box->width, box->y + box->height};
    struct extents in_ems = {0, (edges.top - baseline) / em, box->width / em,
                             (edges.bottom - baseline) / em};
    confine_to_box(layout, &in_ems, 1 / typesetter->format.font.scaling.pixels);
    struct saved_clip saved =
        state_narrow_clip(screen, transform_bounds(&screen->state.transform, &edges));
    renderer_draw(&typesetter->renderer, screen, &layout->glyphs, origin);
    state_restore_clip(screen, saved);
}

static void text_draw(rd_screen *screen, const char *text, const struct text_box *box)
{
    if (!frame_check_range(screen, "text", "x", box->x, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "text", "y", box->y, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "text", "width", box->width, 0, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "text", "height", box->height, 0, WIRE_COORD_MAX))
        return;
    struct failure failure;
    bool laid_out = text_lay_out(screen, text, box, &failure);
    if (laid_out)
        text_place(screen, box);
    if (!laid_out || !face_cache_check_round(&screen->typesetter->fonts.faces, &failure))
        frame_fail_with(screen, "text", &failure);
}

void rd_text(rd_screen *screen, double x, double y, const char *text)
{
    text_draw(screen, text, &(struct text_box){.x = x, .y = y});
}

void rd_text_box(rd_screen *screen, int x, int y, int width, int height, const char *text)
{
    text_draw(screen, text, &(struct text_box){x, y, width, height, true});
}

int rd_measure_text(rd_screen *screen, const char *text, double width, rd_text_size *size)
{
    rd_text_size unwanted;
    size = size ? size : &unwanted;
    *size = (rd_text_size){0};
    if (!screen)
        return RD_ERROR_MEMORY;
    if (!(width >= 0))
        return screen_fail(screen, RD_ERROR_INVALID, "measure-text: the width must be 0 or more");
    struct failure failure;
    struct text_box box = {
        .width = fmin(width, WIRE_COORD_MAX), .height = INFINITY, .wrap = width > 0};
    if (text_lay_out(screen, text, &box, &failure)) {
        *size = screen->typesetter->layout.size;
        return screen_succeed(screen);
    }
    failure_prefix(&failure, "measure-text");
    return screen_report(screen, &failure);
}
