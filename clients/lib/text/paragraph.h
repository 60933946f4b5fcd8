/* A paragraph's characters with their direction, script and face, and shaping parts of it. */
#pragma once

#include "text/font.h"

/* All that decides which glyphs a text has. */
struct text_format {
    struct font_choice font;
    hb_language_t language;
    hb_feature_t features[FONT_SETTINGS_MAX];
    unsigned feature_count;
};

struct letter {
    struct scaled_face *face;
    hb_script_t script;
    float advance; /* in ems; a cluster's first letter has the whole advance */
    bool starts_cluster;
};

/* A glyph's origin, in ems from the start of the first baseline; y grows down. */
struct placed_glyph {
    struct scaled_face *face;
    uint32_t glyph;
    double x, y;
};

struct placed_glyphs {
    struct placed_glyph *items;
    size_t count, capacity;
};

/* Starts as zeros, and its memory is used again for each paragraph. */
struct paragraph {
    const struct text_format *format;
    size_t length;
    bool right_to_left;

    /* An item for each character and a spare one, all in the allocation of `letters`. */
    struct letter *letters;
    uint32_t *codes, *bidi_types, *brackets;
    signed char *levels;
    size_t capacity;

    struct run *runs;
    size_t run_capacity;
    hb_buffer_t *buffer;
};

/* All of these return false when out of memory. */

/* Reads a text with no line ends. Bytes that are not UTF-8 become U+FFFD. */
bool paragraph_read(struct paragraph *paragraph, const char *text, size_t size);

/* Sets the letters' advances and clusters, by shaping all of them as one line. `scratch` is left
 * with the glyphs that it had. */
bool paragraph_measure(struct paragraph *paragraph, struct placed_glyphs *scratch);

/* Shapes those characters as a line that starts at (0, 0), and adds the glyphs from left to right.
 * Unless it is 0, `ending` follows them in the paragraph's direction. */
bool paragraph_shape(struct paragraph *paragraph, size_t start, size_t end, uint32_t ending,
                     struct placed_glyphs *glyphs, double *width);

void paragraph_finish(struct paragraph *paragraph);
