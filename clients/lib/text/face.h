/* A face is one design in one version of a font file, open in FreeType and HarfBuzz. */
#pragma once

#include <hb.h>

#include "text/font_file.h"
#include FT_MULTIPLE_MASTERS_H

enum face_kind {
    FACE_OUTLINES,
    FACE_PICTURES, /* colour emoji as pictures of one size */
    FACE_BITMAPS,  /* one colour, at fixed sizes that are called strikes */
};

struct face {
    struct font_file file; /* its `error` also records a lack of memory in either library */
    FT_Face ft;
    hb_face_t *tables;
    hb_font_t *characters; /* only for looking them up */
    enum face_kind kind;
    bool has_layers; /* colour glyphs in COLR version 0 */
    bool has_paints; /* colour glyphs in COLR version 1, which are not drawn */

    FT_MM_Var *variable;     /* NULL unless the face is variable */
    FT_Fixed *coordinates;   /* of the instance that was opened, one for each axis */
    uint64_t selected_scale; /* the scaled face that `ft` is set up for */
    FT_Outline pixels;       /* the latest bitmap that was turned into an outline */
};

/* The lower half of `index` picks a face of a collection. The upper half counts the named instances
 * of a variable font from 1. */
struct face *face_open(FT_Library freetype, const char *path, int index, struct failure *failure);
void face_close(struct face *face);

/* The index of the face or named instance in the same file that has this name, or -1. `matches`
 * compares the name with a family and a style. */
int face_find_named(struct face *face, const char *name,
                    bool (*matches)(const char *name, const char *family, const char *style));

/* The glyph for a character, or 0. */
uint32_t face_glyph(const struct face *face, uint32_t code);

/* Whether there is a glyph for the character that can be drawn. */
bool face_draws(struct face *face, uint32_t code);

/* Whether a call to FreeType succeeded. A damaged glyph is only left blank, but a lack of memory is
 * recorded for font_file_check. */
bool face_succeeded(struct face *face, FT_Error error);

static inline bool face_has_color(const struct face *face)
{
    return face->kind == FACE_PICTURES || face->has_layers;
}
