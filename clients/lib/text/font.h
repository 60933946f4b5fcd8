/* A face is one design in one file. A font is what the user names: a face, and the order of the
 * fallback faces for characters that it lacks. Neither has a size. */
#pragma once

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

#include "util/failure.h"

struct face {
    struct face *next;
    FT_Face outlines;
    hb_font_t *shaper; /* at the scale of the design's own units */
    double units;      /* to the em */
    int index;
    char file[];
};

enum {
    FALLBACK_CACHE_SIZE = 256
};

struct font {
    struct font *next;
    struct face *face;
    FcFontSet *ranking; /* every installed face, the most similar first; NULL until needed */
    struct {
        uint32_t code;
        struct face *face;
    } fallback_cache[FALLBACK_CACHE_SIZE]; /* of recent searches through the ranking */
    char name[];
};

/* Starts as zeros. Fonts and faces stay open until fonts_finish. */
struct fonts {
    FT_Library freetype;
    FcConfig *installed; /* NULL until needed, as it takes milliseconds to load */
    struct font *fonts;
    struct face *faces;
};

struct font *fonts_find(struct fonts *fonts, const char *name, struct failure *failure);

/* The face for a cluster: a character and the marks or joiners that follow it. If no face has them,
 * it is the font's own, which shows a box. NULL when out of memory. */
struct face *font_choose_face(struct fonts *fonts, struct font *font, const uint32_t *codes,
                              size_t count);

void fonts_finish(struct fonts *fonts);

/* font_name.c */

/* Ranks the installed faces by similarity to a name such as "DejaVu Sans Bold". Fails unless the
 * first is the one named, or the name is generic. */
FcFontSet *font_name_rank(struct fonts *fonts, const char *name, struct failure *failure);
