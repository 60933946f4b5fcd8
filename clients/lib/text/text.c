/* The calls for fonts and text. */
#include "text/text.h"

#include <math.h>
#include <stdlib.h>

#include "draw/frame.h"
#include "text/layout.h"
#include "text/render.h"

struct typesetter {
    struct fonts fonts;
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

static struct font *text_find_font(rd_screen *screen, const char *name, struct failure *failure)
{
    if (!screen->typesetter)
        screen->typesetter = calloc(1, sizeof *screen->typesetter);
    if (screen->typesetter)
        return fonts_find(&screen->typesetter->fonts, name, failure);
    failure_no_memory(failure);
    return NULL;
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

static rd_text_size text_metrics(const struct face *face, double size)
{
    hb_font_extents_t extents;
    hb_font_get_extents_for_direction(face->shaper, HB_DIRECTION_LTR, &extents);
    double scale = size / face->units;
    rd_text_size metrics = {.ascent = extents.ascender * scale,
                            .descent = -extents.descender * scale};
    metrics.line_height =
        fmax(metrics.ascent + metrics.descent + extents.line_gap * scale, size / 2);
    /* Baselines fall on whole pixels, so a fractional line height would space them unevenly. A size
     * too small to read is not rounded, because a transform is going to enlarge it. */
    if (size >= 5)
        metrics.line_height = round(metrics.line_height);
    return metrics;
}

static bool text_lay_out(rd_screen *screen, const char *text, const struct text_box *box,
                         rd_text_size *size, struct failure *failure)
{
    const struct state *state = &screen->state;
    struct font *font = state->font ? state->font : text_find_font(screen, "sans-serif", failure);
    if (!font)
        return false;
    *size = text_metrics(font->face, state->font_size);
    double first_line = size->ascent + size->descent;
    double more_lines = floor((box->height - first_line) / size->line_height + 1e-9);
    struct layout_rules rules = {
        .wrap = box->wrap,
        .width = box->width / state->font_size,
        .most_lines = box->wrap ? 1 + (size_t)fmin(fmax(more_lines, 0), INT32_MAX) : SIZE_MAX,
        .line_height = size->line_height / state->font_size,
        .align = state->align,
    };
    struct layout *layout = &screen->typesetter->layout;
    if (!layout_text(layout, &screen->typesetter->fonts, font, text ? text : "", &rules, failure))
        return false;
    size->width = layout->width * state->font_size;
    size->lines = (int)layout->lines;
    size->height = first_line + (size->lines - 1) * size->line_height;
    return true;
}

static void text_draw(rd_screen *screen, const char *text, const struct text_box *box)
{
    if (!frame_check_range(screen, "text", "x", box->x, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "text", "y", box->y, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "text", "width", box->width, 0, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "text", "height", box->height, 0, WIRE_COORD_MAX))
        return;
    rd_text_size size;
    struct failure failure;
    if (!text_lay_out(screen, text, box, &size, &failure)) {
        frame_fail_with(screen, "text", &failure);
        return;
    }
    enum rd_valign valign = screen->state.valign;
    double share = valign == RD_VALIGN_MIDDLE ? 0.5 : valign == RD_VALIGN_BOTTOM ? 1 : 0;
    double baseline = box->y;
    if (box->wrap || valign != RD_VALIGN_BASELINE)
        baseline += (box->height - size.height) * share + size.ascent;
    struct typesetter *typesetter = screen->typesetter;
    renderer_draw(&typesetter->renderer, screen, &typesetter->layout.glyphs,
                  (struct wire_vector){box->x, baseline});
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
    if (text_lay_out(screen, text, &box, size, &failure))
        return screen_succeed(screen);
    failure_prefix(&failure, "measure-text");
    return screen_report(screen, &failure);
}
