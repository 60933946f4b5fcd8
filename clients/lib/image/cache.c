#include "image/cache.h"

#include <stdlib.h>

#include "draw/frame.h"
#include "util/file_version.h"

enum {
    ENTRIES_MAX = 1024,
    /* What looked like the file's fault may have been a busy machine, or a failed read. */
    RETRY_MS = 10 * 60 * 1000,
    IDLE_BYTES_MAX = 32 << 20 /* of renditions that are no longer being drawn */
};

static void cache_remove_rendition(struct rendition **link)
{
    struct rendition *rendition = *link;
    *link = rendition->next;
    rd_picture_free(rendition->picture);
    free(rendition);
}

static void cache_remove(struct image_file **link)
{
    struct image_file *file = *link;
    *link = file->next;
    while (file->renditions)
        cache_remove_rendition(&file->renditions);
    free(file->failure);
    free(file);
}

void cache_finish(rd_screen *screen)
{
    while (screen->image_files)
        cache_remove(&screen->image_files);
}

struct image_file *cache_find(rd_screen *screen, const struct stat *status)
{
    for (struct image_file **link = &screen->image_files; *link; link = &(*link)->next) {
        struct image_file *file = *link;
        if (file->status.st_ino != status->st_ino || file->status.st_dev != status->st_dev)
            continue;
        if (!S_ISREG(status->st_mode) || !file_same_version(&file->status, status)) {
            cache_remove(link);
            return NULL;
        }
        *link = file->next;
        file->next = screen->image_files;
        return screen->image_files = file;
    }
    return NULL;
}

struct image_file *cache_add(rd_screen *screen, const struct stat *status,
                             const struct image_header *header)
{
    struct image_file *file = malloc(sizeof *file);
    if (!file)
        return NULL;
    *file = (struct image_file){screen->image_files, *status, .header = *header};
    return screen->image_files = file;
}

struct rendition *cache_add_rendition(struct image_file *file, const struct view *view,
                                      rd_picture *picture)
{
    struct rendition *rendition = malloc(sizeof *rendition);
    if (!rendition) {
        rd_picture_free(picture);
        return NULL;
    }
    *rendition = (struct rendition){file->renditions, *view, .picture = picture};
    return file->renditions = rendition;
}

void cache_note_failure(struct image_file *file, const struct failure *failure)
{
    if (!file || (failure->status != RD_ERROR_INVALID && failure->status != RD_ERROR_LIMIT))
        return;
    if (!file->failure)
        file->failure = malloc(sizeof *file->failure);
    if (file->failure)
        *file->failure = *failure;
    file->retry_at = deadline_after(RETRY_MS);
}

const struct failure *cache_recent_failure(const struct image_file *file)
{
    return deadline_now() < file->retry_at ? file->failure : NULL;
}

void cache_touch(rd_screen *screen, struct image_file *file, struct rendition *rendition)
{
    struct rendition **link = &file->renditions;
    while (*link != rendition)
        link = &(*link)->next;
    *link = rendition->next;
    rendition->next = file->renditions;
    file->renditions = rendition;
    rendition->drawn_in = screen->frame;
}

/* What the cache holds, counted from the latest use. */
struct cache_tally {
    uint64_t bytes, idle_bytes;
    size_t entries;
};

/* What this frame has drawn may fill the client's memory limit. What the frame before drew is
 * likely to be drawn again, and may fill half of it; anything older a quarter.
 *
 * A frame that is dropped keeps its number, so while frames fail or the daemon is away, everything
 * seems to belong to this frame. Those pictures are told by not having reached the daemon. */
static bool cache_keeps(const rd_screen *screen, const struct rendition *rendition, bool spared,
                        struct cache_tally *tally)
{
    uint64_t limit = picture_memory_limit(screen);
    uint32_t age = frame_distance(rendition->drawn_in, screen->frame);
    bool idle = age > 1 || (age == 0 && !spared && !rendition->picture->front.sent_in);
    size_t size = bitmap_bytes(&rendition->picture->front.bitmap);
    tally->bytes += size;
    tally->idle_bytes += idle ? size : 0;
    tally->entries++;
    if (!idle)
        return spared || tally->bytes <= (age == 0 ? limit : limit / 2);
    return tally->entries <= ENTRIES_MAX && tally->idle_bytes <= IDLE_BYTES_MAX &&
           tally->bytes <= limit / 4;
}

void cache_trim(rd_screen *screen, const struct rendition *spared)
{
    struct cache_tally tally = {0};
    size_t files = 0;
    for (struct image_file **link = &screen->image_files; *link;) {
        struct image_file *file = *link;
        for (struct rendition **inner = &file->renditions; *inner;) {
            if (cache_keeps(screen, *inner, *inner == spared, &tally))
                inner = &(*inner)->next;
            else
                cache_remove_rendition(inner);
        }
        if (++files > ENTRIES_MAX && !file->renditions)
            cache_remove(link);
        else
            link = &file->next;
    }
}
