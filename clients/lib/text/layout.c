#include "text/layout.h"

#include <math.h>

#include "text/unicode.h"
#include "util/array.h"

/* Lets text fit the size that was measured for it, although lengths are summed as floats. */
#define SLACK(length) ((length)*1e-6 + 1e-6)

/* At least a hyphen's width in any likely face, in ems. */
#define HYPHEN_ROOM 0.62

static bool code_is_space(uint32_t code)
{
    return code == ' ' || code == IDEOGRAPHIC_SPACE;
}

static size_t line_trim(const struct paragraph *p, size_t start, size_t end)
{
    while (end > start && code_is_space(p->codes[end - 1]))
        end--;
    return end;
}

/* A line that is being fitted. */
struct fitting {
    size_t start, next; /* its first character, and the next line's */
    size_t limit;       /* it takes no character from here on */
    bool cut;           /* it ends with an ellipsis */
    size_t first_glyph;
    double width; /* in ems */
};

/* Returns where the next line starts, which is after the last word that fits a width in ems. If no
 * word fits, or the line is cut, it is after the last cluster that fits. Spaces may hang over the
 * end. */
static size_t line_fit(const struct layout *layout, const struct fitting *line, double width)
{
    const struct paragraph *p = &layout->paragraph;
    size_t start = line->start, word_end = start, cluster_end = start;
    double used = 0;
    for (size_t i = start; i < line->limit; i++) {
        if (p->letters[i].starts_cluster) {
            cluster_end = i;
            if (i > start && layout->breaks.before[i] &&
                (p->codes[i - 1] != SOFT_HYPHEN ||
                 used + HYPHEN_ROOM * letter_format(p, i - 1)->scale <= width))
                word_end = i;
        }
        used += p->letters[i].advance;
        if (used <= width + SLACK(width) || code_is_space(p->codes[i]))
            continue;
        if (line->cut)
            return cluster_end;
        /* A line takes one cluster however narrow it is. */
        if (cluster_end > start)
            return word_end > start ? word_end : cluster_end;
    }
    return line->limit;
}

/* The greatest width in ems for which line_fit takes less than these characters. */
static double line_narrower(const struct paragraph *p, size_t start, size_t end)
{
    double used = 0;
    for (size_t i = start; i < end; i++)
        used += p->letters[i].advance;
    return used - 2 * SLACK(fabs(used));
}

/* A line of the latest glyphs. With none, it is as tall as the span that it starts in. */
static struct line layout_line_of(const struct layout *layout, const struct fitting *fitted)
{
    if (fitted->first_glyph < layout->glyphs.count)
        return line_of_glyphs(&layout->text, &layout->glyphs, fitted->first_glyph);
    return line_of_format(letter_format(&layout->paragraph, fitted->start));
}

static bool layout_add_line(struct layout *layout, const struct fitting *fitted)
{
    if (!array_reserve(&layout->lines, &layout->line_capacity, layout->line_count + 1,
                       sizeof *layout->lines))
        return false;
    const struct layout_rules *rules = &layout->rules;
    struct line *line = &layout->lines[layout->line_count++];
    size_t first_glyph = fitted->first_glyph;
    *line = layout_line_of(layout, fitted);
    line->first_glyph = first_glyph;
    line->glyph_count = layout->glyphs.count - first_glyph;
    if (line > layout->lines)
        line->baseline = line[-1].baseline + line_pitch(&line[-1], line);

    enum rd_align far_side = layout->paragraph.right_to_left ? RD_ALIGN_START : RD_ALIGN_END;
    double share = rules->align == RD_ALIGN_CENTER                              ? 0.5
                   : rules->align == RD_ALIGN_RIGHT || rules->align == far_side ? 1
                                                                                : 0;
    for (size_t i = first_glyph; i < layout->glyphs.count; i++) {
        layout->glyphs.items[i].x += (rules->width / layout->em - fitted->width) * share;
        layout->glyphs.items[i].y += line->baseline / layout->em;
    }

    rd_text_size *size = &layout->size;
    size->width = fmax(size->width, fitted->width * layout->em);
    size->ascent = layout->lines[0].ascent;
    size->descent = line->descent;
    size->height = size->ascent + size->descent + line->baseline;
    size->line_height = fmax(size->line_height, line_pitch(line, line));
    size->lines++;
    return true;
}

/* Shapes as much as fits into `room`, by the advances in the whole paragraph. A line can come out
 * wider than those, as when an Arabic letter takes its final form, and is then shortened again. */
static bool layout_fit(struct layout *layout, struct fitting *line, double room)
{
    struct paragraph *p = &layout->paragraph;
    double width = layout->rules.width / layout->em;
    size_t start = line->start, next = line_fit(layout, line, room);
    for (;;) {
        size_t end = line_trim(p, start, next);
        bool hyphen =
            !line->cut && next < p->length && end > start && p->codes[end - 1] == SOFT_HYPHEN;
        uint32_t ending = line->cut ? ELLIPSIS : hyphen ? '-' : 0;
        line->next = next;
        layout->glyphs.count = line->first_glyph;
        if (!paragraph_shape(p, start, end - hyphen, ending, &layout->glyphs, &line->width))
            return false;
        if (line->width <= width + SLACK(width))
            return true;
        next = line_fit(layout, line, line_narrower(p, start, end));
        if (next >= end)
            return true;
    }
}

/* A line that is cut takes a part of the next word too. This is where a span starts that would make
 * the line taller, and so perhaps too tall for the box. */
static size_t layout_cut_limit(const struct layout *layout, const struct fitting *fitted)
{
    const struct paragraph *p = &layout->paragraph;
    if (layout->text.format_count == 1)
        return p->length;
    struct line line = layout_line_of(layout, fitted);
    size_t limit = line_trim(p, fitted->start, fitted->next);
    for (; limit < p->length; limit++) {
        struct line other = line_of_format(letter_format(p, limit));
        if (other.ascent > line.ascent || other.descent > line.descent)
            break;
    }
    return limit;
}

/* The ellipsis takes the span of the last letter that is left, which is not yet known. So this
 * leaves room for the narrowest that it may be, and layout_fit shortens the line if it is wider. */
static bool layout_fit_with_ellipsis(struct layout *layout, struct fitting *line, double room)
{
    struct paragraph *p = &layout->paragraph;
    line->limit = layout_cut_limit(layout, line);
    line->cut = true;
    double narrowest = INFINITY, ellipsis;
    size_t end = line_fit(layout, line, room);
    for (size_t i = line->start; i == line->start || i < end; i++) {
        if (i > line->start && letter_format(p, i) == letter_format(p, i - 1))
            continue;
        if (!paragraph_measure_ending(p, ELLIPSIS, p->letters[i].span, &layout->glyphs, &ellipsis))
            return false;
        narrowest = fmin(narrowest, ellipsis);
    }
    return layout_fit(layout, line, room - narrowest);
}

/* Whether the latest line reaches below the box. The first line never counts as doing so. */
static bool layout_overflows(const struct layout *layout)
{
    if (!layout->rules.wrap || layout->line_count < 2)
        return false;
    const struct line *last = &layout->lines[layout->line_count - 1];
    double height = layout->rules.height;
    return last->baseline + last->descent > height + SLACK(height) - layout->lines[0].ascent;
}

static bool layout_is_full(const struct layout *layout)
{
    return layout->line_count == layout->most_lines || layout_overflows(layout);
}

static bool layout_wrap(struct layout *layout, bool more_follows)
{
    struct paragraph *p = &layout->paragraph;
    if (!paragraph_measure(p, &layout->glyphs) ||
        !breaks_find(&layout->breaks, p->codes, p->length))
        return false;
    double room = layout->rules.width / layout->em;
    struct fitting line = {0};
    do {
        line = (struct fitting){
            .start = line.next, .limit = p->length, .first_glyph = layout->glyphs.count};
        if (!layout_fit(layout, &line, room))
            return false;
        if (layout->line_count + 1 == layout->most_lines &&
            (line.next < p->length || more_follows) &&
            !layout_fit_with_ellipsis(layout, &line, room))
            return false;
        if (!layout_add_line(layout, &line))
            return false;
    } while (line.next < p->length && !layout_is_full(layout));
    return true;
}

static bool layout_unwrapped(struct layout *layout)
{
    struct paragraph *p = &layout->paragraph;
    struct fitting line = {.first_glyph = layout->glyphs.count};
    return paragraph_shape(p, 0, p->length, 0, &layout->glyphs, &line.width) &&
           layout_add_line(layout, &line);
}

/* The bytes of the line end that the text starts with: LF, CR, both, U+2028 or U+2029; or 0. */
static size_t line_end_size(const char *text)
{
    if (text[0] == '\r' || text[0] == '\n')
        return text[0] == '\r' && text[1] == '\n' ? 2 : 1;
    return text[0] == '\xe2' && text[1] == '\x80' && (text[2] == '\xa8' || text[2] == '\xa9') ? 3
                                                                                              : 0;
}

/* Makes lines until there are `most_lines` or one overflows. `filled` is the size of the text
 * without the blanks at its end, which are not worth an ellipsis. False when out of memory. */
static bool layout_paragraphs(struct layout *layout, size_t filled)
{
    const char *text = layout->text.bytes;
    layout->glyphs.count = layout->line_count = 0;
    layout->size = (rd_text_size){0};
    for (size_t start = 0, end = 0; !layout_is_full(layout); end = start) {
        while (text[end] && !line_end_size(text + end))
            end++;
        if (!paragraph_read(&layout->paragraph, start, end))
            return false;
        start = end + line_end_size(text + end);
        if (!(layout->rules.wrap ? layout_wrap(layout, start < filled) : layout_unwrapped(layout)))
            return false;
        if (!text[end])
            break;
    }
    return true;
}

/* No more lines than this fit the box. Only for a text of one format is that known in advance. */
static size_t layout_most_lines(const struct layout *layout)
{
    if (!layout->rules.wrap || layout->text.format_count > 1)
        return SIZE_MAX;
    struct line plain = line_of_format(layout->text.formats);
    double room = layout->rules.height - (plain.ascent + plain.descent);
    return 1 + (size_t)fmin(fmax(floor(room / line_pitch(&plain, &plain) + 1e-9), 0), INT32_MAX);
}

bool layout_text(struct layout *layout, const struct styled_text *text,
                 const struct layout_rules *rules, struct failure *failure)
{
    size_t filled = strnlen(text->bytes, TEXT_BYTES_MAX + 1);
    if (filled > TEXT_BYTES_MAX)
        return failure_set(failure, RD_ERROR_LIMIT, "the text is over the limit of %d bytes",
                           TEXT_BYTES_MAX);
    while (filled > 0 && strchr(" \t\r\n", text->bytes[filled - 1]))
        filled--;
    layout->text = *text;
    layout->paragraph.text = &layout->text;
    layout->em = text->formats[0].size;
    layout->rules = *rules;
    layout->most_lines = layout_most_lines(layout);
    /* If a line overflows, start again without it, so that the ellipsis goes on the last that fits.
     */
    while (layout_paragraphs(layout, filled)) {
        if (!layout_overflows(layout))
            return true;
        layout->most_lines = layout->line_count - 1;
    }
    return failure_no_memory(failure);
}

bool layout_box_holds_a_character(const struct layout *layout)
{
    const struct layout_rules *rules = &layout->rules;
    const struct line *lines = layout->lines;
    bool holds = rules->wrap &&
                 rules->height + SLACK(rules->height) >= lines->own_ascent + lines->own_descent;
    for (size_t i = 0; holds && i < layout->line_count; i++)
        holds = rules->width >= lines[i].size;
    return holds;
}

void layout_finish(struct layout *layout)
{
    free(layout->glyphs.items);
    free(layout->lines);
    breaks_finish(&layout->breaks);
    paragraph_finish(&layout->paragraph);
}
