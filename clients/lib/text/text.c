/* The calls for fonts, text and spans. */
#include "text/text.h"

#include <math.h>
#include <stdlib.h>

#include "draw/frame.h"
#include "text/confine.h"
#include "text/render.h"
#include "text/style.h"
#include "util/array.h"

#define NOT_BEGUN "there is no list of spans: start one with spans-begin"

struct typesetter {
    struct fonts fonts;
    hb_language_t locale_language;
    struct span_list spans;
    struct text_format *formats; /* of the latest text */
    size_t format_capacity;
    struct layout layout;
    struct renderer renderer;
};

/* What is to be drawn or measured: a list of spans, or else a text in the current font and paint.
 */
struct content {
    const struct span_list *spans;
    const char *text;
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
    free(typesetter->formats);
    span_list_finish(&typesetter->spans);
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

/* Makes a format from a font and its settings, which must outlast it. */
static bool text_choose_format(rd_screen *screen, struct font *font, double size,
                               const struct text_style *style, struct text_format *format,
                               struct failure *failure)
{
    struct typesetter *typesetter = screen->typesetter;
    format->size = size;
    format->scale = size / typesetter->formats[0].size;
    format->crisp = style->rendering == RD_TEXT_CRISP;
    format->language = style->language[0] ? hb_language_from_string(style->language, -1)
                                          : typesetter->locale_language;
    format->feature_count = style->features.count;
    for (uint32_t i = 0; i < style->features.count; i++) {
        const struct font_setting *feature = &style->features.items[i];
        format->features[i] = (hb_feature_t){feature->tag, (uint32_t)feature->value,
                                             HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END};
    }
    /* A transform may flatten everything, and the size is divided by. */
    double pixels = fmax(size * transform_scale(&screen->state.transform), 1e-3);
    bool hinted = transform_allows_hinting(&screen->state.transform, pixels);
    struct fonts *fonts = &typesetter->fonts;
    format->font = (struct font_choice){
        .fonts = fonts,
        .font = font ? font : fonts_find(fonts, "sans-serif", failure),
        .language = style->language,
        .scaling = {pixels, hinted ? style->rendering : RD_TEXT_SMOOTH, style->axes},
    };
    return format->font.font && font_choose(&format->font, failure);
}

static bool text_choose_formats(rd_screen *screen, const struct content *content,
                                struct styled_text *text, struct failure *failure)
{
    struct typesetter *typesetter = screen->typesetter;
    const struct span_list *list = content->spans;
    size_t count = list ? list->font_count : 1;
    if (!array_reserve(&typesetter->formats, &typesetter->format_capacity, count,
                       sizeof *typesetter->formats))
        return failure_no_memory(failure);
    struct text_format *formats = typesetter->formats;
    if (!list) {
        static const struct text_span whole = {0};
        const struct state *state = &screen->state;
        *text = (struct styled_text){content->text ? content->text : "", &whole, 1, formats, 1};
        return text_choose_format(screen, state->font, state->font_size, &state->text, formats,
                                  failure);
    }
    *text = (struct styled_text){list->bytes, list->spans, list->count, formats, count};
    for (size_t i = 0; i < count; i++) {
        const struct font_state *font = &list->fonts[i];
        if (!text_choose_format(screen, font->font, font->size, &font->style, &formats[i], failure))
            return false;
    }
    return true;
}

static bool text_lay_out(rd_screen *screen, const struct content *content,
                         const struct text_box *box, struct failure *failure)
{
    struct layout_rules rules = {box->wrap, box->width, box->height, screen->state.align};
    struct styled_text text;
    return text_begin(screen, failure) && text_choose_formats(screen, content, &text, failure) &&
           layout_text(&screen->typesetter->layout, &text, &rules, failure) &&
           face_cache_check_round(&screen->typesetter->fonts.faces, failure);
}

/* Draws the text that has just been laid out. */
static void text_place(rd_screen *screen, const struct span_list *spans, const struct text_box *box)
{
    struct typesetter *typesetter = screen->typesetter;
    struct layout *layout = &typesetter->layout;
    enum rd_valign valign = screen->state.valign;
    double share = valign == RD_VALIGN_MIDDLE ? 0.5 : valign == RD_VALIGN_BOTTOM ? 1 : 0;
    double baseline = box->y, em = layout->em;
    if (box->wrap || valign != RD_VALIGN_BASELINE)
        baseline += (box->height - layout->size.height) * share + layout->size.ascent;
    struct wire_vector origin = {box->x, baseline};
    if (!layout_box_holds_a_character(layout)) {
        renderer_draw(&typesetter->renderer, screen, layout, spans, origin);
        return;
    }
    struct extents edges = {box->x, box->y, box->x + box->width, box->y + box->height};
    struct extents in_ems = {0, (edges.top - baseline) / em, box->width / em,
                             (edges.bottom - baseline) / em};
    confine_to_box(layout, &in_ems, 1 / typesetter->formats[0].font.scaling.pixels);
    struct saved_clip saved =
        state_narrow_clip(screen, transform_bounds(&screen->state.transform, &edges));
    renderer_draw(&typesetter->renderer, screen, layout, spans, origin);
    state_restore_clip(screen, saved);
}

static void text_draw(rd_screen *screen, const char *command, const struct content *content,
                      const struct text_box *box)
{
    if (!frame_check_range(screen, command, "x", box->x, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, command, "y", box->y, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, command, "width", box->width, 0, WIRE_COORD_MAX) ||
        !frame_check_range(screen, command, "height", box->height, 0, WIRE_COORD_MAX))
        return;
    struct failure failure;
    bool laid_out = text_lay_out(screen, content, box, &failure);
    if (laid_out)
        text_place(screen, content->spans, box);
    if (!laid_out || !face_cache_check_round(&screen->typesetter->fonts.faces, &failure))
        frame_fail_with(screen, command, &failure);
}

/* `content` is NULL for spans that were never begun. */
static int text_measure(rd_screen *screen, const char *command, const struct content *content,
                        double width, rd_text_size *size)
{
    rd_text_size unwanted;
    size = size ? size : &unwanted;
    *size = (rd_text_size){0};
    if (!screen)
        return RD_ERROR_MEMORY;
    if (!content)
        return screen_fail(screen, RD_ERROR_INVALID, "%s: " NOT_BEGUN, command);
    if (!(width >= 0))
        return screen_fail(screen, RD_ERROR_INVALID, "%s: the width must be 0 or more", command);
    struct failure failure;
    struct text_box box = {
        .width = fmin(width, WIRE_COORD_MAX), .height = INFINITY, .wrap = width > 0};
    if (text_lay_out(screen, content, &box, &failure)) {
        *size = screen->typesetter->layout.size;
        return screen_succeed(screen);
    }
    failure_prefix(&failure, command);
    return screen_report(screen, &failure);
}

void rd_text(rd_screen *screen, double x, double y, const char *text)
{
    text_draw(screen, "text", &(struct content){.text = text}, &(struct text_box){.x = x, .y = y});
}

void rd_text_box(rd_screen *screen, int x, int y, int width, int height, const char *text)
{
    text_draw(screen, "text", &(struct content){.text = text},
              &(struct text_box){x, y, width, height, true});
}

int rd_measure_text(rd_screen *screen, const char *text, double width, rd_text_size *size)
{
    return text_measure(screen, "measure-text", &(struct content){.text = text}, width, size);
}

void rd_spans_begin(rd_screen *screen)
{
    struct failure failure;
    if (screen &&
        (text_begin(screen, &failure) || frame_fail_with(screen, "spans-begin", &failure)))
        span_list_begin(&screen->typesetter->spans);
}

static bool spans_are_begun(const rd_screen *screen)
{
    return screen && screen->typesetter && screen->typesetter->spans.begun;
}

static bool spans_check_begun(rd_screen *screen, const char *command)
{
    if (spans_are_begun(screen))
        return true;
    if (screen)
        frame_fail(screen, RD_ERROR_INVALID, "%s: " NOT_BEGUN, command);
    return false;
}

/* A list with no spans counts as an empty text in the current font. */
static struct content spans_content(const rd_screen *screen)
{
    const struct span_list *list = &screen->typesetter->spans;
    return (struct content){.spans = list->count > 0 ? list : NULL};
}

void rd_span(rd_screen *screen, const char *text)
{
    struct failure failure;
    if (spans_check_begun(screen, "span") &&
        !span_list_add(&screen->typesetter->spans, text ? text : "", &screen->state, &failure))
        frame_fail_with(screen, "span", &failure);
}

void rd_spans_box(rd_screen *screen, int x, int y, int width, int height)
{
    if (!spans_check_begun(screen, "spans-box"))
        return;
    struct content content = spans_content(screen);
    text_draw(screen, "spans-box", &content, &(struct text_box){x, y, width, height, true});
}

int rd_measure_spans(rd_screen *screen, double width, rd_text_size *size)
{
    if (!spans_are_begun(screen))
        return text_measure(screen, "measure-spans", NULL, width, size);
    struct content content = spans_content(screen);
    return text_measure(screen, "measure-spans", &content, width, size);
}
