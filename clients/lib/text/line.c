#include "text/line.h"

#include <math.h>

/* The ems by which a fallback face must be taller than the font before it moves lines apart. Emoji
 * are a hair taller than most fonts, and should not push the last line out of a box. */
#define TALLER 0.05

struct line line_of_format(const struct text_format *format)
{
    const struct scaled_face *face = format->font.primary;
    double scale = format->size / face->units;
    return (struct line){
        .ascent = face->ascent * scale,
        .descent = face->descent * scale,
        .size = format->size,
        .own_ascent = face->ascent * scale,
        .own_descent = face->descent * scale,
        .gap = face->line_gap * scale,
        /* Baselines fall on whole pixels, so a fractional pitch would space them unevenly. A size
         * too small to read is not rounded, because a transform is going to enlarge it. */
        .whole_pitch = format->size >= 5 && !face->on_grid,
    };
}

/* A line is as tall as the font, or as a fallback face in it that is much taller. */
static struct line line_of_face(const struct text_format *format, const struct scaled_face *face)
{
    struct line line = line_of_format(format);
    double scale = format->size / face->units, taller = TALLER * format->size;
    if (face->ascent * scale > line.ascent + taller)
        line.ascent = face->ascent * scale;
    if (face->descent * scale > line.descent + taller)
        line.descent = face->descent * scale;
    return line;
}

static void line_include(struct line *line, struct line other)
{
    line->ascent = fmax(line->ascent, other.ascent);
    line->descent = fmax(line->descent, other.descent);
    line->size = fmax(line->size, other.size);
    line->own_ascent = fmax(line->own_ascent, other.own_ascent);
    line->own_descent = fmax(line->own_descent, other.own_descent);
    line->gap = fmax(line->gap, other.gap);
    line->whole_pitch |= other.whole_pitch;
}

struct line line_of_glyphs(const struct styled_text *text, const struct placed_glyphs *glyphs,
                           size_t first)
{
    const struct placed_glyph *glyph = glyphs->items + first;
    struct line line = line_of_face(span_format(text, glyph->span), glyph->face);
    while (++glyph < glyphs->items + glyphs->count)
        if (glyph->face != glyph[-1].face || glyph->span != glyph[-1].span)
            line_include(&line, line_of_face(span_format(text, glyph->span), glyph->face));
    return line;
}

double line_pitch(const struct line *above, const struct line *below)
{
    double gap = (above->gap + below->gap) / 2;
    double pitch = fmax(below->ascent + above->descent + gap, below->size / 2);
    return below->whole_pitch ? round(pitch) : pitch;
}
