/* The spans that a program has added: one text, and the font and the paint of each part of it. */
#pragma once

#include "text/layout.h"

enum {
    SPANS_MAX = 10000,
    SPAN_FONTS_MAX = 256
};

/* The parts of the drawing state from which a format is made. */
struct font_state {
    struct font *font; /* NULL for the default */
    double size;
    struct text_style style;
};

/* Starts as zeros, and its memory is used again for each list. */
struct span_list {
    bool begun;
    char *bytes; /* ends with a NUL, if there are spans */
    size_t byte_capacity;
    struct text_span *spans;
    size_t count, span_capacity;
    struct font_state *fonts; /* one for each format, and no two alike */
    size_t font_count, font_capacity;

    /* A paint is large, so only its used part is kept. `paint_ends` has an offset for each span. */
    char *paints;
    size_t *paint_ends;
    size_t paint_capacity, paint_end_capacity;
};

void span_list_begin(struct span_list *list);

/* Adds a span in the state's font and paint. On failure the list is as it was. */
bool span_list_add(struct span_list *list, const char *text, const struct state *state,
                   struct failure *failure);

void span_list_get_paint(const struct span_list *list, uint32_t span, struct paint *paint);

void span_list_finish(struct span_list *list);
