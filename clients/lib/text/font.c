#include "text/font.h"

#include <math.h>
#include <stdlib.h>

#include "text/bitmap_font.h"
#include "text/fallback.h"
#include "text/font_name.h"
#include "text/unicode.h"

enum {
    LANGUAGES_MAX = 16 /* for which a font keeps its ranking */
};

struct font {
    struct font *next;
    struct face_entry *entry;
    bool is_file;
    FcFontSet *strikes; /* of an installed bitmap font, which may have a file for each size */
    double strike_for;  /* the size in pixels that `entry` was chosen from those for */
    struct fallbacks *fallbacks; /* a list, with the most recently used first */
    char name[];
};

/* Whether the first `length` bytes of a name end like the name of a font file. */
static bool name_has_font_ending(const char *name, size_t length)
{
    static const char *const endings[] = {".ttf",   ".otf", ".ttc", ".otc",    ".woff",
                                          ".woff2", ".otb", ".pcf", ".pcf.gz", ".bdf"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        size_t size = strlen(endings[i]), same = 0;
        while (size <= length && same < size &&
               FcToLower((FcChar8)name[length - size + same]) == endings[i][same])
            same++;
        if (same == size)
            return true;
    }
    return false;
}

/* Opens "FILE:STYLE", where `length` is that of the file's name. */
static struct face_entry *font_open_style(struct fonts *fonts, const char *name, size_t length,
                                          struct failure *failure)
{
    char *path = strndup(name, length);
    if (!path) {
        failure_no_memory(failure);
        return NULL;
    }
    struct face_entry *first = face_cache_open(&fonts->faces, path, 0, failure);
    free(path);
    if (!first)
        return NULL;
    const char *style = name + length + 1;
    int index = face_find_named(first->face, style, font_name_matches);
    if (index >= 0)
        return face_cache_open(&fonts->faces, first->path, index, failure);
    if (font_file_check(&first->face->file, first->path, failure))
        failure_set(failure, RD_ERROR_NOT_FOUND,
                    "%s has no style \"%s\" (`fc-scan --brief` lists those that it has)",
                    first->path, style);
    return NULL;
}

static FcFontSet *font_rank(struct fonts *fonts, const struct font *font, const char *language,
                            struct failure *failure)
{
    if (!fonts->installed)
        fonts->installed = installed_load();
    if (fonts->installed)
        return font_name_rank(fonts->installed, font->is_file ? "sans-serif" : font->name, language,
                              failure);
    failure_no_memory(failure);
    return NULL;
}

static bool pattern_same_style(const FcPattern *a, const FcPattern *b)
{
    static const char *const properties[] = {FC_FAMILY, FC_WEIGHT, FC_SLANT, FC_WIDTH};
    for (size_t i = 0; i < sizeof properties / sizeof *properties; i++) {
        FcValue of_a, of_b;
        if (FcPatternGet(a, properties[i], 0, &of_a) == FcResultMatch &&
            FcPatternGet(b, properties[i], 0, &of_b) == FcResultMatch && !FcValueEqual(of_a, of_b))
            return false;
    }
    return true;
}

/* Of the bitmap files in the style of the first, the one that best serves a size. A font may also
 * come in several encodings, so the file with the most characters wins a tie. */
static const FcPattern *strikes_choose(const FcFontSet *strikes, double pixels)
{
    const FcPattern *best = strikes->fonts[0];
    double best_misfit = INFINITY, size;
    FcChar32 best_count = 0;
    for (int i = 0; i < strikes->nfont; i++) {
        const FcPattern *pattern = strikes->fonts[i];
        FcCharSet *characters;
        if (!pattern_is_bitmaps(pattern) || !pattern_same_style(pattern, strikes->fonts[0]) ||
            FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) != FcResultMatch)
            continue;
        FcChar32 count = FcCharSetCount(characters);
        for (int j = 0;
             count > 0 && FcPatternGetDouble(pattern, FC_PIXEL_SIZE, j, &size) == FcResultMatch;
             j++) {
            double misfit = strike_misfit(fmax(round(size), 1), pixels);
            if (misfit < best_misfit || (misfit == best_misfit && count > best_count)) {
                best = pattern;
                best_misfit = misfit;
                best_count = count;
            }
        }
    }
    return best;
}

static struct face_entry *font_open_installed(struct fonts *fonts, struct font *font,
                                              struct failure *failure)
{
    FcFontSet *ranking = font_rank(fonts, font, "", failure);
    if (!ranking)
        return NULL;
    if (ranking->nfont > 0 && pattern_is_bitmaps(ranking->fonts[0]))
        font->strikes = ranking;
    else if (!(font->fallbacks = fallbacks_create(ranking, ""))) {
        failure_no_memory(failure);
        return NULL;
    }
    if (ranking->nfont > 0)
        return face_cache_open_pattern(&fonts->faces, ranking->fonts[0], failure);
    failure_set(failure, RD_ERROR_NOT_FOUND,
                "no font is installed: install one, such as DejaVu, or name a font file");
    return NULL;
}

static struct face_entry *font_open(struct fonts *fonts, struct font *font, struct failure *failure)
{
    const char *name = font->name, *colon = strrchr(name, ':');
    bool has_ending = name_has_font_ending(name, strlen(name));
    bool has_style = !has_ending && colon && name_has_font_ending(name, (size_t)(colon - name));
    font->is_file = has_ending || has_style || strchr(name, '/');
    if (has_style)
        return font_open_style(fonts, name, (size_t)(colon - name), failure);
    return font->is_file ? face_cache_open(&fonts->faces, name, 0, failure)
                         : font_open_installed(fonts, font, failure);
}

static void font_destroy(struct font *font)
{
    for (struct fallbacks *fallbacks = font->fallbacks, *next; fallbacks; fallbacks = next) {
        next = fallbacks->next;
        fallbacks_destroy(fallbacks);
    }
    if (font->strikes)
        FcFontSetDestroy(font->strikes);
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
    font->entry = font_open(fonts, font, failure);
    if (!font->entry) {
        font_destroy(font);
        return NULL;
    }
    font->next = fonts->fonts;
    return fonts->fonts = font;
}

bool font_choose(struct font_choice *choice, struct failure *failure)
{
    struct face_cache *faces = &choice->fonts->faces;
    struct font *font = choice->font;
    double pixels = choice->scaling.pixels;
    if (font->strikes && font->strike_for != pixels) {
        struct face_entry *entry =
            face_cache_open_pattern(faces, strikes_choose(font->strikes, pixels), failure);
        if (!entry)
            return false;
        font->entry = entry;
        font->strike_for = pixels;
    }
    if (!face_cache_use(faces, font->entry, failure))
        return false;
    choice->own = font->entry;
    choice->primary = face_cache_scale(faces, font->entry, &choice->scaling);
    return choice->primary || failure_no_memory(failure);
}

/* NULL when out of memory. */
static struct fallbacks *font_fallbacks(const struct font_choice *choice)
{
    struct font *font = choice->font;
    struct fallbacks **link = &font->fallbacks;
    for (int count = 1; *link && strcmp((*link)->language, choice->language) != 0; count++) {
        if (count == LANGUAGES_MAX) {
            fallbacks_destroy(*link);
            *link = NULL;
        } else {
            link = &(*link)->next;
        }
    }
    struct fallbacks *fallbacks = *link;
    if (fallbacks) {
        *link = fallbacks->next;
    } else {
        struct failure failure;
        FcFontSet *ranking = font_rank(choice->fonts, font, choice->language, &failure);
        fallbacks = ranking ? fallbacks_create(ranking, choice->language) : NULL;
    }
    if (fallbacks) {
        fallbacks->next = font->fallbacks;
        font->fallbacks = fallbacks;
    }
    return fallbacks;
}

/* A face of the wanted kind, colour or plain, is best. The font's own face comes next, and then one
 * of the other kind. NULL if none has the characters. */
static struct face_entry *font_search(const struct font_choice *choice, const uint32_t *codes,
                                      size_t count, bool color, struct failure *failure)
{
    struct face_entry *own = choice->own;
    bool own_covers = face_covers(own->face, codes, count);
    /* A font that was named by its file is used for all that it covers, even for emoji that another
     * font has in colour. */
    if (own_covers && (!color || choice->font->is_file || face_has_color(own->face)))
        return own;
    struct fallbacks *fallbacks = font_fallbacks(choice);
    if (!fallbacks) {
        failure_no_memory(failure);
        return NULL;
    }
    struct face_cache *faces = &choice->fonts->faces;
    struct face_entry *found = fallbacks_search(fallbacks, faces, codes, count, color, failure);
    if (found || own_covers)
        return found ? found : own;
    return fallbacks_search(fallbacks, faces, codes, count, !color, failure);
}

struct scaled_face *font_choose_face(const struct font_choice *choice, const uint32_t *codes,
                                     size_t count)
{
    struct failure failure;
    failure.status = RD_OK;
    bool color = cluster_wants_color(codes, count);
    struct face_entry *entry = font_search(choice, codes, count, color, &failure);
    /* If no face has the whole cluster, its first character decides. */
    if (!entry && count > 1)
        entry = font_search(choice, codes, 1, color, &failure);
    if (failure.status == RD_ERROR_MEMORY)
        return NULL;
    if (!entry || entry == choice->own)
        return choice->primary;
    return face_cache_scale(&choice->fonts->faces, entry, &choice->scaling);
}

void fonts_finish(struct fonts *fonts)
{
    for (struct font *font = fonts->fonts, *next; font; font = next) {
        next = font->next;
        font_destroy(font);
    }
    if (fonts->installed)
        FcConfigDestroy(fonts->installed);
    face_cache_finish(&fonts->faces);
}
