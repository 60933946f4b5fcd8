/* From a text to placed glyphs: lines, wrapping, the ellipsis and alignment. The rules and the
 * lines are in pixels before the transform, and the glyphs' places in ems. */
#pragma once

#include "text/breaks.h"
#include "text/paragraph.h"

struct layout_rules {
    double size; /* of an em */
    bool wrap;
    double width;  /* lines are aligned between 0 and this */
    double height; /* which wrapped lines after the first must fit */
    enum rd_align align;
};

struct line {
    size_t first_glyph, glyph_count;
    double ascent, descent;
    double baseline; /* below the first line's */
};

/* Starts as zeros, and its memory is used again for each text. */
struct layout {
    struct placed_glyphs glyphs;
    struct line *lines;
    size_t line_count, line_capacity;
    rd_text_size size;

    struct layout_rules rules;
    size_t most_lines;
    struct paragraph paragraph;
    struct breaks breaks;
};

bool layout_text(struct layout *layout, const struct text_format *format, const char *text,
                 const struct layout_rules *rules, struct failure *failure);

/* Whether the latest text's box is an em wide and has room for a line of the font's own face. */
bool layout_box_holds_a_character(const struct layout *layout);

void layout_finish(struct layout *layout);
