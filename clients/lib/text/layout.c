#include "text/layout.h"

#include <math.h>

#include "text/unicode.h"
#include "util/array.h"

enum {
    TEXT_BYTES_MAX = 1000000
};

/* Lets text fit the size that was measured for it, although lengths are summed as floats. */
#define SLACK(length) ((length)*1e-6 + 1e-6)

/* At least a hyphen's width in any likely face, in ems. */
#define HYPHEN_ROOM 0.62

/* The ems by which a fallback face must be taller than the font before it moves lines apart. Emoji
 * are a hair taller than most fonts, and should not push the last line out of a box. */
#define TALLER 0.05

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

/* Returns where the next line starts, which is after the last word that fits a width in ems. If no
 * word fits, or with `anywhere`, it is after the last cluster that fits. Spaces may hang over the
 * end. */
static size_t line_fit(const struct layout *layout, size_t start, double width, bool anywhere)
{
    const struct paragraph *p = &layout->paragraph;
    size_t word_end = start, cluster_end = start;
    double used = 0;
    for (size_t i = start; i < p->length; i++) {
        if (p->letters[i].starts_cluster) {
            cluster_end = i;
            if (i > start && layout->breaks.before[i] &&
                (p->codes[i - 1] != SOFT_HYPHEN || used + HYPHEN_ROOM <= width))
                word_end = i;
        }
        used += p->letters[i].advance;
        if (used <= width + SLACK(width) || code_is_space(p->codes[i]))
            continue;
        if (anywhere)
            return cluster_end;
        /* A line takes one cluster however narrow it is. */
        if (cluster_end > start)
            return word_end > start ? word_end : cluster_end;
    }
    return p->length;
}

/* The greatest width in ems for which line_fit takes less than these characters. */
static double line_narrower(const struct paragraph *p, size_t start, size_t end)
{
    double used = 0;
    for (size_t i = start; i < end; i++)
        used += p->letters[i].advance;
    return used - 2 * SLACK(fabs(used));
}

static struct line line_of_face(const struct scaled_face *face, double size)
{
    double scale = size / face->units;
    return (struct line){.ascent = face->ascent * scale, .descent = face->descent * scale};
}

static struct line layout_plain_line(const struct layout *layout)
{
    return line_of_face(layout->paragraph.format->font.primary, layout->rules.size);
}

/* The distance between two baselines. */
static double layout_pitch(const struct layout *layout, const struct line *above,
                           const struct line *below)
{
    const struct scaled_face *face = layout->paragraph.format->font.primary;
    double size = layout->rules.size;
    double pitch =
        fmax(below->ascent + above->descent + face->line_gap * (size / face->units), size / 2);
    /* Baselines fall on whole pixels, so a fractional pitch would space them unevenly. A size too
     * small to read is not rounded, because a transform is going to enlarge it. */
    return size >= 5 && !face->on_grid ? round(pitch) : pitch;
}

/* A line is as tall as the font, or as the tallest fallback face in it. */
static struct line layout_measure_line(const struct layout *layout, size_t first_glyph)
{
    const struct placed_glyph *glyphs = layout->glyphs.items;
    struct line plain = layout_plain_line(layout), line = plain;
    double taller = TALLER * layout->rules.size;
    for (size_t i = first_glyph; i < layout->glyphs.count; i++) {
        if (i > first_glyph && glyphs[i].face == glyphs[i - 1].face)
            continue;
        struct line other = line_of_face(glyphs[i].face, layout->rules.size);
        if (other.ascent > plain.ascent + taller)
            line.ascent = fmax(line.ascent, other.ascent);
        if (other.descent > plain.descent + taller)
            line.descent = fmax(line.descent, other.descent);
    }
    line.first_glyph = first_glyph;
    line.glyph_count = layout->glyphs.count - first_glyph;
    return line;
}

/* Makes a line of the latest glyphs, whose width is in ems. */
static bool layout_add_line(struct layout *layout, size_t first_glyph, double width)
{
    if (!array_reserve(&layout->lines, &layout->line_capacity, layout->line_count + 1,
                       sizeof *layout->lines))
        return false;
    const struct layout_rules *rules = &layout->rules;
    struct line *line = &layout->lines[layout->line_count++];
    *line = layout_measure_line(layout, first_glyph);
    if (line > layout->lines)
        line->baseline = line[-1].baseline + layout_pitch(layout, &line[-1], line);

    enum rd_align far_side = layout->paragraph.right_to_left ? RD_ALIGN_START : RD_ALIGN_END;
    double share = rules->align == RD_ALIGN_CENTER                              ? 0.5
                   : rules->align == RD_ALIGN_RIGHT || rules->align == far_side ? 1
                                                                                : 0;
    for (size_t i = first_glyph; i < layout->glyphs.count; i++) {
        layout->glyphs.items[i].x += (rules->width / rules->size - width) * share;
        layout->glyphs.items[i].y += line->baseline / rules->size;
    }

    rd_text_size *size = &layout->size;
    size->width = fmax(size->width, width * rules->size);
    size->ascent = layout->lines[0].ascent;
    size->descent = line->descent;
    size->height = size->ascent + size->descent + line->baseline;
    size->line_height = fmax(size->line_height, layout_pitch(layout, line, line));
    size->lines++;
    return true;
}

/* A line that is being fitted. */
struct fitting {
    size_t start, next; /* its first character, and the next line's */
    bool cut;           /* it ends with an ellipsis */
    size_t first_glyph;
    double width; /* in ems */
};

/* Shapes as much as fits into `room`, by the advances in the whole paragraph. A line can come out
 * wider than those, as when an Arabic letter takes its final form, and is then shortened again. */
static bool layout_fit(struct layout *layout, struct fitting *line, double room)
{
    struct paragraph *p = &layout->paragraph;
    double width = layout->rules.width / layout->rules.size;
    size_t start = line->start, next = line_fit(layout, start, room, line->cut);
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
        next = line_fit(layout, start, line_narrower(p, start, end), line->cut);
        if (next >= end)
            return true;
    }
}

static bool layout_fit_with_ellipsis(struct layout *layout, struct fitting *line, double room)
{
    struct paragraph *p = &layout->paragraph;
    double ellipsis;
    line->cut = true;
    return paragraph_shape(p, p->length, p->length, ELLIPSIS, &layout->glyphs, &ellipsis) &&
           layout_fit(layout, line, room - ellipsis);
}

static bool layout_wrap(struct layout *layout, bool more_follows)
{
    struct paragraph *p = &layout->paragraph;
    if (!paragraph_measure(p, &layout->glyphs) ||
        !breaks_find(&layout->breaks, p->codes, p->length))
        return false;
    double room = layout->rules.width / layout->rules.size;
    struct fitting line = {0};
    do {
        line = (struct fitting){.start = line.next, .first_glyph = layout->glyphs.count};
        if (!layout_fit(layout, &line, room))
            return false;
        if (layout->line_count + 1 == layout->most_lines &&
            (line.next < p->length || more_follows) &&
            !layout_fit_with_ellipsis(layout, &line, room))
            return false;
        if (!layout_add_line(layout, line.first_glyph, line.width))
            return false;
    } while (line.next < p->length && layout->line_count < layout->most_lines);
    return true;
}

static bool layout_unwrapped(struct layout *layout)
{
    struct paragraph *p = &layout->paragraph;
    size_t first_glyph = layout->glyphs.count;
    double width;
    return paragraph_shape(p, 0, p->length, 0, &layout->glyphs, &width) &&
           layout_add_line(layout, first_glyph, width);
}

/* The bytes of the line end that the text starts with: LF, CR, both, U+2028 or U+2029; or 0. */
static size_t line_end_size(const char *text)
{
    if (text[0] == '\r' || text[0] == '\n')
        return text[0] == '\r' && text[1] == '\n' ? 2 : 1;
    return text[0] == '\xe2' && text[1] == '\x80' && (text[2] == '\xa8' || text[2] == '\xa9') ? 3
                                                                                              : 0;
}

/* Makes up to `most_lines` lines. False when out of memory. */
static bool layout_paragraphs(struct layout *layout, const char *text)
{
    struct paragraph *p = &layout->paragraph;
    layout->glyphs.count = layout->line_count = 0;
    layout->size = (rd_text_size){0};
    for (bool ended = false; !ended && layout->line_count < layout->most_lines;) {
        size_t size = 0;
        while (text[size] && !line_end_size(text + size))
            size++;
        if (!paragraph_read(p, text, size))
            return false;
        ended = !text[size];
        text += size + line_end_size(text + size);
        /* Blank lines at the end are not worth an ellipsis. */
        bool more_follows = layout->most_lines - layout->line_count <= p->length + 1 &&
                            text[strspn(text, " \t\r\n")];
        if (!(layout->rules.wrap ? layout_wrap(layout, more_follows) : layout_unwrapped(layout)))
            return false;
    }
    return true;
}

/* How many of the lines fit the height. The first always counts. */
static size_t layout_lines_in_box(const struct layout *layout)
{
    const struct line *lines = layout->lines;
    double room = layout->rules.height + SLACK(layout->rules.height) - lines[0].ascent;
    size_t count = 1;
    while (count < layout->line_count && lines[count].baseline + lines[count].descent <= room)
        count++;
    return count;
}

bool layout_text(struct layout *layout, const struct text_format *format, const char *text,
                 const struct layout_rules *rules, struct failure *failure)
{
    if (strnlen(text, TEXT_BYTES_MAX + 1) > TEXT_BYTES_MAX)
        return failure_set(failure, RD_ERROR_LIMIT, "the text is over the limit of %d bytes",
                           TEXT_BYTES_MAX);
    layout->paragraph.format = format;
    layout->rules = *rules;
    struct line plain = layout_plain_line(layout);
    double more_lines = floor((rules->height - (plain.ascent + plain.descent)) /
                                  layout_pitch(layout, &plain, &plain) +
                              1e-9);
    layout->most_lines = rules->wrap ? 1 + (size_t)fmin(fmax(more_lines, 0), INT32_MAX) : SIZE_MAX;
    /* If fallback faces have made the lines too tall, start again with fewer, so that the ellipsis
     * goes on the last that fits. */
    while (layout_paragraphs(layout, text)) {
        layout->most_lines = rules->wrap ? layout_lines_in_box(layout) : layout->line_count;
        if (layout->most_lines == layout->line_count)
            return true;
    }
    return failure_no_memory(failure);
}

bool layout_box_holds_a_character(const struct layout *layout)
{
    struct line plain = layout_plain_line(layout);
    const struct layout_rules *rules = &layout->rules;
    return rules->wrap && rules->width >= rules->size &&
           rules->height + SLACK(rules->height) >= plain.ascent + plain.descent;
}

void layout_finish(struct layout *layout)
{
    free(layout->glyphs.items);
    free(layout->lines);
    breaks_finish(&layout->breaks);
    paragraph_finish(&layout->paragraph);
}
