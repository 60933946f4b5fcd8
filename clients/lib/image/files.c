#include "image/files.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "draw/frame.h"
#include "image/codec.h"
#include "image/picture.h"

enum {
    FILES_MAX = 1024,
    IDLE_BYTES_MAX = 32 << 20, /* of files that are no longer being drawn */
    DEFAULT_MEMORY_LIMIT = 256 << 20
};

/* The list starts with the file that was drawn last. */
struct image_file {
    struct image_file *next;
    rd_picture *picture;
    struct stat status;
    uint32_t drawn_in; /* the frame */
};

static uint64_t files_memory_limit(const rd_screen *screen)
{
    return screen->link.peer.memory_limit ? screen->link.peer.memory_limit : DEFAULT_MEMORY_LIMIT;
}

/* Closes the file, which is NULL if it could not be opened. */
static rd_picture *files_decode(rd_screen *screen, FILE *file, const char *name,
                                struct failure *failure)
{
    if (!file) {
        failure_from_errno(failure, "%s", name);
        return NULL;
    }
    struct bitmap bitmap;
    bool decoded = codec_decode(file, files_memory_limit(screen), &bitmap, failure);
    (void)fclose(file);
    if (decoded)
        return picture_adopt(screen, &bitmap, failure);
    failure_prefix(failure, name);
    return NULL;
}

rd_picture *rd_picture_load(rd_screen *screen, const char *file)
{
    if (!screen)
        return NULL;
    file = file ? file : "";
    struct failure failure;
    return picture_result(screen, files_decode(screen, fopen(file, "rbe"), file, &failure),
                          &failure);
}

rd_picture *rd_picture_decode(rd_screen *screen, const void *png_or_jpeg, size_t size)
{
    if (!screen)
        return NULL;
    struct failure failure;
    /* Some C libraries cannot open an empty buffer. */
    bool empty = !png_or_jpeg || size == 0;
    FILE *file = fmemopen((void *)(empty ? "" : png_or_jpeg), empty ? 1 : size, "rb");
    return picture_result(screen, files_decode(screen, file, "the data", &failure), &failure);
}

static void files_remove(struct image_file **link)
{
    struct image_file *file = *link;
    *link = file->next;
    rd_picture_free(file->picture);
    free(file);
}

void image_files_finish(rd_screen *screen)
{
    while (screen->image_files)
        files_remove(&screen->image_files);
}

/* Evicts files from the cache. Those drawn in this frame stay. Those of the frame before are likely
 * to be drawn again, and may fill half of the client's memory limit; older ones a quarter. */
static void files_trim(rd_screen *screen)
{
    uint64_t limit = files_memory_limit(screen), bytes = 0, idle_bytes = 0;
    size_t count = 0;
    for (struct image_file **link = &screen->image_files; *link;) {
        uint32_t age = frame_distance((*link)->drawn_in, screen->frame);
        size_t size = bitmap_bytes(&(*link)->picture->bitmap);
        bytes += size;
        idle_bytes += age > 1 ? size : 0;
        count++;
        if ((age > 0 && bytes > limit / 2) ||
            (age > 1 && (count > FILES_MAX || idle_bytes > IDLE_BYTES_MAX || bytes > limit / 4)))
            files_remove(link);
        else
            link = &(*link)->next;
    }
}

static bool files_same_time(struct timespec a, struct timespec b)
{
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

/* Takes the file out of the list, if it is there and has not changed. */
static struct image_file *files_take(rd_screen *screen, const struct stat *status)
{
    for (struct image_file **link = &screen->image_files; *link; link = &(*link)->next) {
        struct image_file *file = *link;
        if (file->status.st_ino != status->st_ino || file->status.st_dev != status->st_dev)
            continue;
        if (!S_ISREG(status->st_mode) || file->status.st_size != status->st_size ||
            !files_same_time(file->status.st_mtim, status->st_mtim) ||
            !files_same_time(file->status.st_ctim, status->st_ctim)) {
            files_remove(link);
            return NULL;
        }
        *link = file->next;
        return file;
    }
    return NULL;
}

static struct image_file *files_load(rd_screen *screen, const char *name, const struct stat *status,
                                     struct failure *failure)
{
    struct image_file *file = malloc(sizeof *file);
    if (!file) {
        failure_no_memory(failure);
        return NULL;
    }
    file->status = *status;
    file->picture = files_decode(screen, fopen(name, "rbe"), name, failure);
    if (file->picture)
        return file;
    free(file);
    return NULL;
}

static const rd_picture *files_get(rd_screen *screen, const char *name, struct failure *failure)
{
    struct stat status;
    if (stat(name, &status) < 0) {
        failure_from_errno(failure, "%s", name);
        return NULL;
    }
    struct image_file *known = files_take(screen, &status);
    struct image_file *file = known ? known : files_load(screen, name, &status, failure);
    if (!file)
        return NULL;
    file->drawn_in = screen->frame;
    file->next = screen->image_files;
    screen->image_files = file;
    const rd_picture *picture = file->picture;
    if (!known)
        files_trim(screen);
    return picture;
}

static const rd_picture *files_get_for_frame(rd_screen *screen, const char *name)
{
    if (!screen)
        return NULL;
    struct failure failure;
    const rd_picture *picture = files_get(screen, name ? name : "", &failure);
    if (!picture)
        frame_fail_with(screen, "image", &failure);
    return picture;
}

void rd_image(rd_screen *screen, int x, int y, const char *file, int width, int height)
{
    const rd_picture *picture = files_get_for_frame(screen, file);
    if (picture)
        rd_draw_picture(screen, x, y, picture, width, height);
}

void rd_image_part(rd_screen *screen, int x, int y, const char *file, int width, int height,
                   int crop_x, int crop_y, int crop_width, int crop_height)
{
    const rd_picture *picture = files_get_for_frame(screen, file);
    if (picture)
        rd_draw_picture_part(screen, x, y, picture, width, height, crop_x, crop_y, crop_width,
                             crop_height);
}
