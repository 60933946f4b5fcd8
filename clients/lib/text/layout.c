#include "text/layout.h"

#include <linebreak.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "utf8.h"

enum {
    TEXT_BYTES_MAX = 1000000,
    SOFT_HYPHEN = 0xad,
    ELLIPSIS = 0x2026,
    IDEOGRAPHIC_SPACE = 0x3000
};

/* Lets text fit the width that was measured for it, although advances are summed as floats. */
#define SLACK(width) ((width)*1e-6 + 1e-6)

/* At least a hyphen's width in any likely face. */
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

/* Returns where the next line starts, which is after the last word that fits. If no word fits, or
 * with `anywhere`, it is after the last cluster that fits. Spaces may hang over the end. */
static size_t line_fit(const struct paragraph *p, size_t start, double width, bool anywhere)
{
    size_t word_end = start, cluster_end = start;
    double used = 0;
    for (size_t i = start; i < p->length; i++) {
        if (p->letters[i].starts_cluster) {
            cluster_end = i;
            if (i > start && p->breaks[i - 1] <= LINEBREAK_ALLOWBREAK &&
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

static bool layout_add_line(struct layout *layout, const struct layout_rules *rules, size_t start,
                            size_t end)
{
    size_t first = layout->glyphs.count;
    double width;
    if (!paragraph_shape(&layout->paragraph, start, end, &layout->glyphs, &width))
        return false;
    enum rd_align far_side = layout->paragraph.right_to_left ? RD_ALIGN_START : RD_ALIGN_END;
    double share = rules->align == RD_ALIGN_CENTER                              ? 0.5
                   : rules->align == RD_ALIGN_RIGHT || rules->align == far_side ? 1
                                                                                : 0;
    for (size_t i = first; i < layout->glyphs.count; i++) {
        layout->glyphs.items[i].x += (rules->width - width) * share;
        layout->glyphs.items[i].y += (double)layout->lines * rules->line_height;
    }
    layout->lines++;
    layout->width = fmax(layout->width, width);
    return true;
}

/* Shapes characters to learn their advances, and drops the glyphs. */
static bool layout_measure(struct layout *layout, size_t start, size_t end, double *width)
{
    size_t count = layout->glyphs.count;
    bool shaped = paragraph_shape(&layout->paragraph, start, end, &layout->glyphs, width);
    layout->glyphs.count = count;
    return shaped;
}

static bool layout_add_cut_line(struct layout *layout, const struct layout_rules *rules,
                                size_t start)
{
    struct paragraph *p = &layout->paragraph;
    double ellipsis;
    if (!paragraph_replace(p, p->length, ELLIPSIS) ||
        !layout_measure(layout, p->length, p->length + 1, &ellipsis))
        return false;
    size_t end = line_trim(p, start, line_fit(p, start, rules->width - ellipsis, true));
    return paragraph_replace(p, end, ELLIPSIS) && layout_add_line(layout, rules, start, end + 1);
}

static bool layout_wrap(struct layout *layout, const struct layout_rules *rules, bool more_follows)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, init_linebreak);
    struct paragraph *p = &layout->paragraph;
    double width;
    if (!layout_measure(layout, 0, p->length, &width))
        return false;
    if (p->length > 0)
        set_linebreaks_utf32(p->codes, p->length, NULL, p->breaks);
    size_t start = 0;
    do {
        size_t next = line_fit(p, start, rules->width, false), end = line_trim(p, start, next);
        if (layout->lines + 1 == rules->most_lines && (next < p->length || more_follows))
            return layout_add_cut_line(layout, rules, start);
        if (next < p->length && end > start && p->codes[end - 1] == SOFT_HYPHEN &&
            !paragraph_replace(p, end - 1, '-'))
            return false;
        if (!layout_add_line(layout, rules, start, end))
            return false;
        start = next;
    } while (start < p->length && layout->lines < rules->most_lines);
    return true;
}

static bool layout_check(const char *text, struct failure *failure)
{
    size_t size = strnlen(text, TEXT_BYTES_MAX + 1);
    if (size > TEXT_BYTES_MAX)
        return failure_set(failure, RD_ERROR_LIMIT, "the text is over the limit of %d bytes",
                           TEXT_BYTES_MAX);
    uint32_t code;
    for (size_t at = 0, step; at < size; at += step) {
        step = utf8_decode(text + at, size - at, &code);
        if (step == 0)
            return failure_set(failure, RD_ERROR_INVALID, "not UTF-8 at byte %zu (0x%02x)", at + 1,
                               (unsigned char)text[at]);
    }
    return true;
}

/* The bytes of the line end that the text starts with: LF, CR, both, U+2028 or U+2029; or 0. */
static size_t line_end_size(const char *text)
{
    if (text[0] == '\r' || text[0] == '\n')
        return text[0] == '\r' && text[1] == '\n' ? 2 : 1;
    return text[0] == '\xe2' && text[1] == '\x80' && (text[2] == '\xa8' || text[2] == '\xa9') ? 3
                                                                                              : 0;
}

bool layout_text(struct layout *layout, struct fonts *fonts, struct font *font, const char *text,
                 const struct layout_rules *rules, struct failure *failure)
{
    if (!layout_check(text, failure))
        return false;
    struct paragraph *p = &layout->paragraph;
    p->fonts = fonts;
    p->font = font;
    layout->glyphs.count = layout->lines = 0;
    layout->width = 0;
    for (bool ended = false; !ended && layout->lines < rules->most_lines;) {
        size_t size = 0;
        while (text[size] && !line_end_size(text + size))
            size++;
        if (!paragraph_read(p, text, size))
            return failure_no_memory(failure);
        ended = !text[size];
        text += size + line_end_size(text + size);
        /* Blank lines at the end are not worth an ellipsis. */
        bool more_follows =
            rules->most_lines - layout->lines <= p->length + 1 && text[strspn(text, " \t\r\n")];
        if (!(rules->wrap ? layout_wrap(layout, rules, more_follows)
                          : layout_add_line(layout, rules, 0, p->length)))
            return failure_no_memory(failure);
    }
    return true;
}

void layout_finish(struct layout *layout)
{
    free(layout->glyphs.items);
    paragraph_finish(&layout->paragraph);
}
