/* The faces that a screen has used. An entry stands for a path and lasts as long as the cache. Its
 * face is opened again when the file has changed, and closed when too many others are open.
 *
 * The cache is used in rounds, one for each call to the library. An entry's face changes only at
 * its first use in a round, so pointers to faces and scaled faces last for the rest of that round.
 */
#pragma once

#include "text/scaled_face.h"

struct face_entry {
    struct face_entry *next;
    struct face *face;          /* NULL while it is closed */
    struct scaled_face *scaled; /* a list, with the most recently used first */
    struct stat seen;           /* the latest version of the file that was opened or refused */
    uint64_t used_in;           /* a round */
    int index;
    char path[];
};

/* Starts as zeros. */
struct face_cache {
    FT_Library freetype;
    struct face_entry *entries;
    uint64_t round, last_scaled_id;
};

void face_cache_begin_round(struct face_cache *cache);

/* False if a face of this round could not be read, which leaves what was made from it wrong. */
bool face_cache_check_round(const struct face_cache *cache, struct failure *failure);

/* Finds or makes an entry, and uses it. */
struct face_entry *face_cache_open(struct face_cache *cache, const char *path, int index,
                                   struct failure *failure);

/* Makes the entry's face ready. If the file is gone, or its new version is not a whole font, the
 * old face stays in use. */
bool face_cache_use(struct face_cache *cache, struct face_entry *entry, struct failure *failure);

/* The entry must have been used in this round. NULL when out of memory. */
struct scaled_face *face_cache_scale(struct face_cache *cache, struct face_entry *entry,
                                     const struct scaling *scaling);

void face_cache_finish(struct face_cache *cache);
