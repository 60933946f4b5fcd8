#include "text/font.h"

#include <errno.h>
#include <hb-ft.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    EMOJI_SELECTOR = 0xfe0f,
    TEXT_SELECTOR = 0xfe0e
};

static void face_destroy(struct face *face)
{
    hb_font_destroy(face->shaper);
    if (face->outlines)
        FT_Done_Face(face->outlines);
    free(face);
}

static bool face_load(struct face *face, FT_Library freetype, struct failure *failure)
{
    struct stat status;
    if (stat(face->file, &status) < 0 || access(face->file, R_OK) < 0)
        return failure_from_errno(failure, "%s", face->file);
    FT_Error error = S_ISREG(status.st_mode)
                         ? FT_New_Face(freetype, face->file, face->index, &face->outlines)
                         : FT_Err_Unknown_File_Format;
    if (error == FT_Err_Out_Of_Memory)
        return failure_no_memory(failure);
    FT_Face outlines = face->outlines;
    /* Colour emoji come as pictures of one size, and are the only faces without outlines here. */
    if (error || !outlines || !FT_IS_SFNT(outlines) ||
        !(FT_IS_SCALABLE(outlines) ||
          (FT_HAS_COLOR(outlines) && FT_Select_Size(outlines, outlines->num_fixed_sizes - 1) == 0)))
        return failure_set(failure, RD_ERROR_INVALID,
                           "%s: not a scalable TrueType or OpenType font", face->file);

    hb_face_t *tables = hb_ft_face_create_referenced(outlines);
    face->shaper = hb_font_create(tables);
    face->units = hb_face_get_upem(tables);
    bool loaded = tables != hb_face_get_empty() && face->shaper != hb_font_get_empty();
    hb_face_destroy(tables);
    /* The index's upper half counts the named styles of a variable font from 1. */
    if (face->index >> 16)
        hb_font_set_var_named_instance(face->shaper, (unsigned)(face->index >> 16) - 1);
    return loaded || failure_no_memory(failure);
}

static struct face *face_open(struct fonts *fonts, const char *file, int index,
                              struct failure *failure)
{
    for (struct face *face = fonts->faces; face; face = face->next)
        if (face->index == index && strcmp(face->file, file) == 0)
            return face;
    size_t size = strlen(file) + 1;
    struct face *face = calloc(1, sizeof *face + size);
    if (!face || (!fonts->freetype && FT_Init_FreeType(&fonts->freetype) != 0)) {
        free(face);
        failure_no_memory(failure);
        return NULL;
    }
    memcpy(face->file, file, size);
    face->index = index;
    if (!face_load(face, fonts->freetype, failure)) {
        face_destroy(face);
        return NULL;
    }
    face->next = fonts->faces;
    return fonts->faces = face;
}

static struct face *face_open_installed(struct fonts *fonts, const FcPattern *pattern,
                                        struct failure *failure)
{
    FcChar8 *file = (FcChar8 *)"";
    int index = 0;
    FcPatternGetString(pattern, FC_FILE, 0, &file);
    FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
    return face_open(fonts, (const char *)file, index, failure);
}

static bool font_is_file(const char *name)
{
    static const char *const endings[] = {".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < sizeof endings / sizeof *endings; i++)
        if (FcStrCmpIgnoreCase((const FcChar8 *)dot, (const FcChar8 *)endings[i]) == 0)
            return true;
    return strchr(name, '/');
}

static struct face *font_open_face(struct fonts *fonts, struct font *font, struct failure *failure)
{
    if (font_is_file(font->name))
        return face_open(fonts, font->name, 0, failure);
    font->ranking = font_name_rank(fonts, font->name, failure);
    if (!font->ranking)
        return NULL;
    failure_set(failure, RD_ERROR_NOT_FOUND,
                "no font is installed: install one, such as DejaVu, or name a font file");
    return font->ranking->nfont ? face_open_installed(fonts, font->ranking->fonts[0], failure)
                                : NULL;
}

static void font_destroy(struct font *font)
{
    if (font->ranking)
        FcFontSetDestroy(font->ranking);
    free(font);
}

struct font *fonts_find(struct fonts *fonts, const char *name, struct failure *failure)
{
    for (struct font *font = fonts->fonts; font; font = font->next)
        if (strcmp(font->name, name) == 0)
            return font;
    size_t size = strlen(name) + 1;
    struct font *font = calloc(1, sizeof *font + size);
    if (!font) {
        failure_no_memory(failure);
        return NULL;
    }
    memcpy(font->name, name, size);
    font->face = font_open_face(fonts, font, failure);
    if (!font->face) {
        font_destroy(font);
        return NULL;
    }
    font->next = fonts->fonts;
    return fonts->fonts = font;
}

/* Joiners, selectors and the like, which need no glyph. */
static bool code_is_invisible(uint32_t code)
{
    return code >= 0xad &&
           ((code >= 0xfe00 && code <= 0xfe0f) || (code >= 0xe0000 && code <= 0xe0fff) ||
            hb_unicode_general_category(hb_unicode_funcs_get_default(), code) ==
                HB_UNICODE_GENERAL_CATEGORY_FORMAT);
}

static bool codes_want_color(const uint32_t *codes, size_t count)
{
    if (count > 1 && (codes[1] == EMOJI_SELECTOR || codes[1] == TEXT_SELECTOR))
        return codes[1] == EMOJI_SELECTOR;
    return codes[0] >= 0x1f1e6 && codes[0] <= 0x1faff;
}

static bool face_covers(const struct face *face, const uint32_t *codes, size_t count)
{
    hb_codepoint_t glyph;
    for (size_t i = 0; i < count; i++)
        if (!hb_font_get_nominal_glyph(face->shaper, codes[i], &glyph) &&
            !code_is_invisible(codes[i]))
            return false;
    return true;
}

static bool pattern_covers(const FcPattern *pattern, const uint32_t *codes, size_t count)
{
    FcCharSet *characters;
    if (FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) != FcResultMatch)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!FcCharSetHasChar(characters, codes[i]) && !code_is_invisible(codes[i]))
            return false;
    return true;
}

static bool pattern_is_pictures(const FcPattern *pattern)
{
    FcBool color = FcFalse, outline = FcTrue;
    FcPatternGetBool(pattern, FC_COLOR, 0, &color);
    FcPatternGetBool(pattern, FC_OUTLINE, 0, &outline);
    return color && !outline;
}

/* A face that cannot be opened is skipped; `failure` tells if that was for lack of memory. */
static struct face *font_search(struct fonts *fonts, const struct font *font, const uint32_t *codes,
                                size_t count, bool only_color, struct failure *failure)
{
    for (int i = 0; i < font->ranking->nfont && failure->status != RD_ERROR_MEMORY; i++) {
        const FcPattern *pattern = font->ranking->fonts[i];
        if ((only_color && !pattern_is_pictures(pattern)) || !pattern_covers(pattern, codes, count))
            continue;
        struct face *face = face_open_installed(fonts, pattern, failure);
        if (face)
            return face;
    }
    return NULL;
}

static struct face *font_find_fallback(struct fonts *fonts, struct font *font,
                                       const uint32_t *codes, size_t count)
{
    struct failure failure;
    failure.status = RD_OK;
    if (!font->ranking)
        font->ranking = font_name_rank(fonts, "sans-serif", &failure);
    if (!font->ranking)
        return NULL;
    struct face *face = NULL;
    if (codes_want_color(codes, count))
        face = font_search(fonts, font, codes, count, true, &failure);
    /* If no face has the whole cluster, its first character decides. */
    for (size_t length = count; !face && length > 0; length = length > 1)
        face = face_covers(font->face, codes, length)
                   ? font->face
                   : font_search(fonts, font, codes, length, false, &failure);
    return failure.status == RD_ERROR_MEMORY ? NULL : face ? face : font->face;
}

struct face *font_choose_face(struct fonts *fonts, struct font *font, const uint32_t *codes,
                              size_t count)
{
    /* A font that was named by its file is used for all that it covers, even for emoji that another
     * font has in colour. */
    if (face_covers(font->face, codes, count) &&
        (!codes_want_color(codes, count) || font_is_file(font->name)))
        return font->face;
    if (count > 1)
        return font_find_fallback(fonts, font, codes, count);
    size_t slot = codes[0] % FALLBACK_CACHE_SIZE;
    if (font->fallback_cache[slot].code != codes[0] || !font->fallback_cache[slot].face) {
        font->fallback_cache[slot].code = codes[0];
        font->fallback_cache[slot].face = font_find_fallback(fonts, font, codes, 1);
    }
    return font->fallback_cache[slot].face;
}

void fonts_finish(struct fonts *fonts)
{
    for (struct font *font = fonts->fonts, *next; font; font = next) {
        next = font->next;
        font_destroy(font);
    }
    for (struct face *face = fonts->faces, *next; face; face = next) {
        next = face->next;
        face_destroy(face);
    }
    if (fonts->installed)
        FcConfigDestroy(fonts->installed);
    if (fonts->freetype)
        FT_Done_FreeType(fonts->freetype);
}
