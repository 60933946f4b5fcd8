#include "draw/path_data.h"

#include <stdlib.h>

#include "draw/frame.h"

/* With these, a full cache holds about 1 MiB in the daemon. */
enum {
    TEXT_MAX = 4096,
    POINTS_MAX = 512
};

static uint32_t path_data_hash(const char *text, size_t length)
{
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += 8) {
        uint64_t word = 0;
        if (length - at >= 8)
            memcpy(&word, text + at, 8);
        else
            memcpy(&word, text + at, length - at);
        hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return (uint32_t)hash;
}

static void path_data_forget(struct path_data *entry)
{
    free(entry->text);
    rd_path_free(entry->path);
    *entry = (struct path_data){0};
}

void path_data_finish(struct path_data_cache *cache)
{
    for (int set = 0; set < PATH_DATA_SETS; set++)
        for (int way = 0; way < PATH_DATA_WAYS; way++)
            path_data_forget(&cache->sets[set].ways[way]);
}

/* Returns the string's entry if it has come before. If not, it is noted for the next time. */
static struct path_data *path_data_find(struct path_data_cache *cache, const char *text)
{
    size_t length = strnlen(text, TEXT_MAX + 1);
    if (length > TEXT_MAX)
        return NULL;
    uint32_t hash = path_data_hash(text, length);
    struct path_data *ways = cache->sets[hash % PATH_DATA_SETS].ways;
    int way = 0;
    while (way < PATH_DATA_WAYS - 1 && ways[way].hash != hash)
        way++;
    bool known = ways[way].hash == hash && (!ways[way].text || strcmp(ways[way].text, text) == 0);
    if (!known)
        path_data_forget(&ways[way]);
    struct path_data entry = ways[way];
    entry.hash = hash;
    memmove(ways + 1, ways, (size_t)way * sizeof *ways);
    ways[0] = entry;
    return known ? ways : NULL;
}

/* Moves the outline into a kept path, if there is the memory for one. */
static void path_data_keep(struct path_data *entry, rd_screen *screen, const char *text,
                           struct path *outline)
{
    entry->text = strdup(text);
    entry->path = entry->text ? kept_path_create(screen) : NULL;
    if (!entry->path) {
        path_data_forget(entry);
        return;
    }
    entry->path->outline = *outline;
    *outline = (struct path){0};
}

static void path_data_draw(rd_screen *screen, const char *text, bool fill)
{
    if (!screen || !text)
        return;
    struct path_data *entry = path_data_find(&screen->path_data, text);
    if (!entry || !entry->path) {
        struct path outline = {0};
        struct failure failure;
        if (path_parse(&outline, text, &failure)) {
            if (entry && outline.point_count <= POINTS_MAX)
                path_data_keep(entry, screen, text, &outline);
            path_draw_once(screen, &outline, fill); /* it is empty if it was kept */
        } else {
            frame_fail_with(screen, fill ? "fill-path" : "path", &failure);
        }
        path_finish(&outline);
    }
    if (entry && entry->path)
        (fill ? rd_fill_kept_path : rd_stroke_kept_path)(screen, entry->path);
}

void rd_path(rd_screen *screen, const char *data)
{
    path_data_draw(screen, data, false);
}

void rd_fill_path(rd_screen *screen, const char *data)
{
    path_data_draw(screen, data, true);
}
