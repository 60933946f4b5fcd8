/* From a text to placed glyphs: lines, wrapping, the ellipsis and alignment. Lengths are in ems. */
#pragma once

#include "text/paragraph.h"

struct layout_rules {
    bool wrap;
    double width; /* lines are aligned between 0 and this */
    size_t most_lines;
    double line_height;
    enum rd_align align;
};

/* Starts as zeros, and its memory is used again for each text. */
struct layout {
    struct placed_glyphs glyphs;
    size_t lines;
    double width; /* of the widest line */
    struct paragraph paragraph;
};

bool layout_text(struct layout *layout, struct fonts *fonts, struct font *font, const char *text,
                 const struct layout_rules *rules, struct failure *failure);

void layout_finish(struct layout *layout);
