#include "text/fallback.h"

#include <stdlib.h>

#include "text/unicode.h"
#include "util/copy_text.h"

static bool pattern_is(const FcPattern *pattern, const char *property)
{
    FcBool value = FcFalse;
    FcPatternGetBool(pattern, property, 0, &value);
    return value;
}

bool pattern_is_bitmaps(const FcPattern *pattern)
{
    return !pattern_is(pattern, FC_OUTLINE) && !pattern_is(pattern, FC_COLOR);
}

struct face_entry *face_cache_open_pattern(struct face_cache *faces, const FcPattern *pattern,
                                           struct failure *failure)
{
    FcChar8 *file = (FcChar8 *)"";
    int index = 0;
    FcPatternGetString(pattern, FC_FILE, 0, &file);
    FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
    return face_cache_open(faces, (const char *)file, index, failure);
}

struct fallbacks *fallbacks_create(FcFontSet *ranking, const char *language)
{
    struct fallbacks *fallbacks =
        calloc(1, sizeof *fallbacks + (size_t)ranking->nfont * sizeof *fallbacks->candidates);
    if (!fallbacks) {
        FcFontSetDestroy(ranking);
        return NULL;
    }
    fallbacks->ranking = ranking;
    COPY_TEXT(fallbacks->language, language);
    for (int i = 0; i < ranking->nfont; i++) {
        const FcPattern *pattern = ranking->fonts[i];
        FcCharSet *characters;
        /* A bitmap font would seldom have the size of the text around it. */
        if (!pattern_is_bitmaps(pattern) &&
            FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) == FcResultMatch)
            fallbacks->candidates[fallbacks->count++] =
                (struct candidate){pattern, characters, pattern_is(pattern, FC_COLOR), NULL};
    }
    return fallbacks;
}

void fallbacks_destroy(struct fallbacks *fallbacks)
{
    FcFontSetDestroy(fallbacks->ranking);
    free(fallbacks);
}

bool face_covers(struct face *face, const uint32_t *codes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!face_draws(face, codes[i]) && !code_is_invisible(codes[i]))
            return false;
    return true;
}

static bool candidate_covers(const struct candidate *candidate, const uint32_t *codes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!FcCharSetHasChar(candidate->characters, codes[i]) && !code_is_invisible(codes[i]))
            return false;
    return true;
}

/* fontconfig's list may be older than the file, so the face has the last word. */
static bool entry_covers(struct face_entry *entry, struct face_cache *faces, const uint32_t *codes,
                         size_t count, struct failure *failure)
{
    return entry && face_cache_use(faces, entry, failure) && face_covers(entry->face, codes, count);
}

struct face_entry *fallbacks_search(struct fallbacks *fallbacks, struct face_cache *faces,
                                    const uint32_t *codes, size_t count, bool color,
                                    struct failure *failure)
{
    size_t slot = codes[0] % FALLBACK_CACHE_SIZE;
    struct face_entry *found = fallbacks->recent[slot].entry;
    if (count == 1 && fallbacks->recent[slot].code == codes[0] &&
        fallbacks->recent[slot].color == color && entry_covers(found, faces, codes, 1, failure))
        return found;
    found = NULL;
    for (size_t i = 0; !found && i < fallbacks->count && failure->status != RD_ERROR_MEMORY; i++) {
        struct candidate *candidate = &fallbacks->candidates[i];
        if (candidate->color != color || !candidate_covers(candidate, codes, count))
            continue;
        if (!candidate->entry)
            candidate->entry = face_cache_open_pattern(faces, candidate->pattern, failure);
        if (entry_covers(candidate->entry, faces, codes, count, failure))
            found = candidate->entry;
    }
    if (found && count == 1) {
        fallbacks->recent[slot].code = codes[0];
        fallbacks->recent[slot].color = color;
        fallbacks->recent[slot].entry = found;
    }
    return found;
}
