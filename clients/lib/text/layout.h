/* From a text to placed glyphs: lines, wrapping, the ellipsis and alignment. The rules and the
 * lines are in pixels before the transform, and the glyphs' places in ems. */
#pragma once

#include "text/breaks.h"
#include "text/line.h"

enum {
    TEXT_BYTES_MAX = 1000000
};

struct layout_rules {
    bool wrap;
    double width;  /* lines are aligned between 0 and this */
    double height; /* which wrapped lines after the first must fit */
    enum rd_align align;
};

/* Starts as zeros, and its memory is used again for each text. */
struct layout {
    struct placed_glyphs glyphs;
    struct line *lines;
    size_t line_count, line_capacity;
    rd_text_size size;

    struct styled_text text;
    double em; /* the size of the text's first format */
    struct layout_rules rules;
    size_t most_lines;
    struct paragraph paragraph;
    struct breaks breaks;
};

/* The layout points to the text's spans and formats afterwards. */
bool layout_text(struct layout *layout, const struct styled_text *text,
                 const struct layout_rules *rules, struct failure *failure);

/* Whether the latest text's box is as wide as its largest em, and has room for its first line
 * without the fallback faces. */
bool layout_box_holds_a_character(const struct layout *layout);

void layout_finish(struct layout *layout);
