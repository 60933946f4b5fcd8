/* A paragraph's characters with their direction, script and face, and shaping parts of it. */
#pragma once

#include "text/font.h"

struct letter {
    struct face *face;
    hb_script_t script;
    float advance; /* in ems; a cluster's first letter has the whole advance */
    bool starts_cluster;
};

/* A glyph's origin, in ems from the start of the first baseline; y grows down. */
struct placed_glyph {
    struct face *face;
    uint32_t glyph;
    double x, y;
};

struct placed_glyphs {
    struct placed_glyph *items;
    size_t count, capacity;
};

/* Starts as zeros, and its memory is used again for each paragraph. */
struct paragraph {
    struct fonts *fonts;
    struct font *font;
    size_t length;
    bool right_to_left;

    /* An item for each character and a spare one, all in the allocation of `letters`. */
    struct letter *letters;
    uint32_t *codes, *bidi_types, *brackets;
    signed char *levels;
    char *breaks;
    size_t capacity;

    struct run *runs;
    size_t run_capacity;
    hb_buffer_t *buffer;
};

/* All of these return false when out of memory. */

/* Reads valid UTF-8 with no line ends. */
bool paragraph_read(struct paragraph *paragraph, const char *text, size_t size);

/* Replaces the character at `at`, which may be the spare one after the last. The new character
 * takes the paragraph's direction. */
bool paragraph_replace(struct paragraph *paragraph, size_t at, uint32_t code);

/* Shapes those characters as a line that starts at (0, 0), and adds the glyphs from left to right.
 * Also sets the letters' advances and clusters. */
bool paragraph_shape(struct paragraph *paragraph, size_t start, size_t end,
                     struct placed_glyphs *glyphs, double *width);

void paragraph_finish(struct paragraph *paragraph);
