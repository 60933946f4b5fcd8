/* A font is what the user names: a face, and the order of the fallback faces for characters that it
 * lacks. */
#pragma once

#include "text/face_cache.h"
#include "text/installed.h"

/* Starts as zeros. Fonts last until fonts_finish. */
struct fonts {
    struct face_cache faces;
    FcConfig *installed; /* NULL until needed, as it takes milliseconds to load */
    struct font *fonts;
};

/* A font with the settings of a span. It lasts for a round of the face cache. */
struct font_choice {
    struct fonts *fonts;
    struct font *font;
    const char *language; /* for ranking the fallback faces, or "" */
    struct scaling scaling;
    /* The font's own face, which for a bitmap font depends on the size; set by font_choose. */
    struct face_entry *own;
    struct scaled_face *primary;
};

struct font *fonts_find(struct fonts *fonts, const char *name, struct failure *failure);

/* Completes a choice whose other members are set. */
bool font_choose(struct font_choice *choice, struct failure *failure);

/* The face for a cluster. If no face has its characters, it is the font's own, which shows a box.
 * NULL when out of memory. */
struct scaled_face *font_choose_face(const struct font_choice *choice, const uint32_t *codes,
                                     size_t count);

void fonts_finish(struct fonts *fonts);
