#include "text/face_cache.h"

#include <stdlib.h>

#include "util/file_version.h"

enum {
    OPEN_BYTES_MAX = 32 << 20,
    SCALED_FACES_MAX = 32 /* for each face; an animated size or axis makes a new one each frame */
};

static void entry_keep_scaled(struct face_entry *entry, int count)
{
    struct scaled_face **link = &entry->scaled;
    for (; *link && count > 0; count--)
        link = &(*link)->next;
    while (*link) {
        struct scaled_face *scaled = *link;
        *link = scaled->next;
        scaled_face_destroy(scaled);
    }
}

static void entry_close(struct face_entry *entry)
{
    entry_keep_scaled(entry, 0);
    if (entry->face)
        face_close(entry->face);
    entry->face = NULL;
}

/* A large font is counted as the largest small one, for the tables that are loaded from it. */
static size_t entry_bytes(const struct face_entry *entry)
{
    size_t size = entry->face ? entry->face->file.stream.size : 0;
    return size < FONT_FILE_WHOLE_MAX ? size : FONT_FILE_WHOLE_MAX;
}

static bool entry_can_reopen(const struct face_entry *entry)
{
    struct stat now;
    return stat(entry->path, &now) == 0 && file_same_version(&now, &entry->face->file.status);
}

/* Closes the least recently used faces until the rest are within the limit. */
static void face_cache_trim(struct face_cache *cache)
{
    for (;;) {
        size_t bytes = 0;
        for (struct face_entry *entry = cache->entries; entry; entry = entry->next)
            bytes += entry_bytes(entry);
        if (bytes <= OPEN_BYTES_MAX)
            return;
        struct face_entry *oldest = NULL;
        for (struct face_entry *entry = cache->entries; entry; entry = entry->next)
            if (entry->face && entry->used_in < (oldest ? oldest->used_in : cache->round) &&
                entry_can_reopen(entry))
                oldest = entry;
        if (!oldest)
            return;
        entry_close(oldest);
    }
}

bool face_cache_use(struct face_cache *cache, struct face_entry *entry, struct failure *failure)
{
    if (entry->face && entry->used_in == cache->round)
        return true;
    entry->used_in = cache->round;
    entry_keep_scaled(entry, SCALED_FACES_MAX);
    /* After a failed read, both libraries may remember a table or a glyph as missing. */
    if (entry->face && entry->face->file.error)
        entry_close(entry);
    struct stat now = {0};
    if (entry->face && (stat(entry->path, &now) < 0 || file_same_version(&now, &entry->seen)))
        return true;

    struct failure opening;
    struct face *face = face_open(cache->freetype, entry->path, entry->index, &opening);
    if (face) {
        entry_close(entry);
        entry->face = face;
        entry->seen = face->file.status;
        face_cache_trim(cache);
    } else if (!entry->face) {
        *failure = opening;
    } else if (opening.status == RD_ERROR_INVALID) {
        entry->seen = now;
    }
    return entry->face;
}

struct face_entry *face_cache_open(struct face_cache *cache, const char *path, int index,
                                   struct failure *failure)
{
    for (struct face_entry *entry = cache->entries; entry; entry = entry->next)
        if (entry->index == index && strcmp(entry->path, path) == 0)
            return face_cache_use(cache, entry, failure) ? entry : NULL;
    size_t size = strlen(path) + 1;
    struct face_entry *entry = calloc(1, sizeof *entry + size);
    if (!entry || (!cache->freetype && FT_Init_FreeType(&cache->freetype) != 0)) {
        free(entry);
        failure_no_memory(failure);
        return NULL;
    }
    memcpy(entry->path, path, size);
    entry->index = index;
    if (!face_cache_use(cache, entry, failure)) {
        free(entry);
        return NULL;
    }
    entry->next = cache->entries;
    return cache->entries = entry;
}

struct scaled_face *face_cache_scale(struct face_cache *cache, struct face_entry *entry,
                                     const struct scaling *scaling)
{
    struct scaled_face **link = &entry->scaled;
    while (*link && !scaled_face_serves(*link, scaling))
        link = &(*link)->next;
    struct scaled_face *scaled = *link;
    if (scaled)
        *link = scaled->next;
    else
        scaled = scaled_face_create(entry->face, scaling, ++cache->last_scaled_id);
    if (scaled) {
        scaled->next = entry->scaled;
        entry->scaled = scaled;
    }
    return scaled;
}

void face_cache_begin_round(struct face_cache *cache)
{
    cache->round++;
}

bool face_cache_check_round(const struct face_cache *cache, struct failure *failure)
{
    for (const struct face_entry *entry = cache->entries; entry; entry = entry->next)
        if (entry->used_in == cache->round && entry->face &&
            !font_file_check(&entry->face->file, entry->path, failure))
            return false;
    return true;
}

void face_cache_finish(struct face_cache *cache)
{
    for (struct face_entry *entry = cache->entries, *next; entry; entry = next) {
        next = entry->next;
        entry_close(entry);
        free(entry);
    }
    if (cache->freetype)
        FT_Done_FreeType(cache->freetype);
}
