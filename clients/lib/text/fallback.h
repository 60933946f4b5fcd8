/* The installed faces in the order in which they stand in for one font, in one language. */
#pragma once

#include "text/face_cache.h"
#include "text/installed.h"

enum {
    FALLBACK_CACHE_SIZE = 256
};

struct fallbacks {
    struct fallbacks *next;
    char language[LANGUAGE_SIZE];
    FcFontSet *ranking;
    struct {
        uint32_t code;
        bool color;
        struct face_entry *entry;
    } recent[FALLBACK_CACHE_SIZE]; /* searches for a single character */
    size_t count;
    struct candidate {
        const FcPattern *pattern;
        FcCharSet *characters;
        bool color;
        struct face_entry *entry; /* NULL until it has been opened */
    } candidates[];
};

/* Takes over the ranking, even if it fails for lack of memory. */
struct fallbacks *fallbacks_create(FcFontSet *ranking, const char *language);
void fallbacks_destroy(struct fallbacks *fallbacks);

/* The first face that has the characters and is, or is not, in colour. A face that cannot be opened
 * is skipped; `failure` tells if that was for lack of memory. */
struct face_entry *fallbacks_search(struct fallbacks *fallbacks, struct face_cache *faces,
                                    const uint32_t *codes, size_t count, bool color,
                                    struct failure *failure);

bool face_covers(struct face *face, const uint32_t *codes, size_t count);

struct face_entry *face_cache_open_pattern(struct face_cache *faces, const FcPattern *pattern,
                                           struct failure *failure);

/* Whether an installed face is a bitmap font in one colour. */
bool pattern_is_bitmaps(const FcPattern *pattern);
