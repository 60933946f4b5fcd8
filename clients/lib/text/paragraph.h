/* A paragraph's characters with their span, direction, script and face. */
#pragma once

#include "text/font.h"

/* All that decides which glyphs a span has, and how large they are. */
struct text_format {
    struct font_choice font;
    hb_language_t language;
    hb_feature_t features[FONT_SETTINGS_MAX];
    unsigned feature_count;
    bool crisp;
    double size;  /* of its em, before the transform */
    double scale; /* that size in the text's ems */
};

struct text_span {
    uint32_t end;    /* in bytes; the last span ends with the text */
    uint32_t format; /* an index */
};

/* A text of at least one span. A plain text has only one. Wherever a length is "in ems", they are
 * those of the first format. */
struct styled_text {
    const char *bytes;
    const struct text_span *spans;
    size_t span_count;
    const struct text_format *formats;
    size_t format_count;
};

static inline const struct text_format *span_format(const struct styled_text *text, uint32_t span)
{
    return &text->formats[text->spans[span].format];
}

struct letter {
    struct scaled_face *face;
    hb_script_t script;
    uint32_t span; /* that of its cluster's first letter */
    float advance; /* in ems; a cluster's first letter has the whole advance */
    bool starts_cluster;
};

/* Starts as zeros, and its memory is used again for each paragraph. */
struct paragraph {
    const struct styled_text *text;
    size_t length;
    bool right_to_left;

    /* An item for each character and a spare one, all in the allocation of `letters`. The spare
     * letter has the span of the line end. */
    struct letter *letters;
    uint32_t *codes, *bidi_types, *brackets;
    signed char *levels;
    size_t capacity;

    struct run *runs;
    size_t run_capacity;
    hb_buffer_t *buffer;
};

/* Reads the bytes of its text from `start` up to `end`, which include no line ends. Those that are
 * not UTF-8 become U+FFFD. A text's paragraphs must be read in order. False when out of memory. */
bool paragraph_read(struct paragraph *paragraph, size_t start, size_t end);

static inline const struct text_format *letter_format(const struct paragraph *paragraph, size_t at)
{
    return span_format(paragraph->text, paragraph->letters[at].span);
}

void paragraph_finish(struct paragraph *paragraph);
