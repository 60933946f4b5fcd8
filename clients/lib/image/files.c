/* Drawing and measuring image files by name. */
#include <stdlib.h>

#include "draw/frame.h"
#include "image/renditions.h"

/* The file as it is now, if the cache has its header. */
static struct image_file *files_find(rd_screen *screen, const char *name)
{
    struct stat status;
    struct image_file *file = stat(name, &status) == 0 ? cache_find(screen, &status) : NULL;
    return file && file->header.format ? file : NULL;
}

/* Opens the file, unless that has failed lately. */
static struct reader *files_open_reader(rd_screen *screen, const char *name,
                                        struct failure *failure)
{
    struct stat status;
    bool exists = stat(name, &status) == 0;
    struct image_file *file = exists ? cache_find(screen, &status) : NULL;
    const struct failure *recent = file && !file->header.format ? cache_recent_failure(file) : NULL;
    if (recent) {
        *failure = *recent;
        return NULL;
    }
    struct reader *reader = reader_open_file(name, picture_memory_limit(screen), failure);
    if (!reader && exists)
        cache_note_failure(file ? file : cache_add(screen, &status, &(struct image_header){0}),
                           failure);
    return reader;
}

/* Opens the file, and gives its entry in the cache. That comes from the open file and not from the
 * name, which may be another file's by now. */
static struct image_file *files_open(rd_screen *screen, const char *name, struct reader **reader,
                                     struct failure *failure)
{
    cache_trim(screen, NULL);
    *reader = files_open_reader(screen, name, failure);
    if (!*reader)
        return NULL;
    const struct decoding *decoding = &(*reader)->decoding;
    struct image_file *file = cache_find(screen, &decoding->source.status);
    if (!file)
        file = cache_add(screen, &decoding->source.status, &decoding->header);
    if (file)
        file->header = decoding->header;
    else
        failure_no_memory(failure);
    return file;
}

static void files_draw(rd_screen *screen, const char *name, const struct image_request *request)
{
    if (!screen)
        return;
    name = name ? name : "";
    struct image_file *file = files_find(screen, name);
    if (file && renditions_draw(screen, file, NULL, request))
        return;
    struct reader *reader;
    struct failure failure;
    file = files_open(screen, name, &reader, &failure);
    if (file)
        renditions_draw(screen, file, reader, request);
    else
        frame_fail_with(screen, "image", &failure);
    reader_close(reader);
}

void rd_image(rd_screen *screen, int x, int y, const char *file, int width, int height)
{
    files_draw(screen, file, &(struct image_request){.box = {x, y, width, height}});
}

void rd_image_part(rd_screen *screen, int x, int y, const char *file, int width, int height,
                   int crop_x, int crop_y, int crop_width, int crop_height)
{
    struct area crop = {crop_x, crop_y, crop_width, crop_height};
    files_draw(screen, file, &(struct image_request){{x, y, width, height}, .crop = &crop});
}

void rd_image_fit(rd_screen *screen, int x, int y, const char *file, int width, int height,
                  enum rd_fit fit)
{
    files_draw(screen, file, &(struct image_request){{x, y, width, height}, .fit = &fit});
}

const rd_image_info *rd_measure_image(rd_screen *screen, const char *file)
{
    if (!screen)
        return NULL;
    file = file ? file : "";
    const struct image_file *known = files_find(screen, file);
    struct reader *reader = NULL;
    struct failure failure;
    /* The cache does not keep the delays of an animation. */
    if (!known || known->header.frames > 1)
        known = files_open(screen, file, &reader, &failure);
    if (known) {
        free(screen->measured_delays);
        screen->measured_delays = NULL;
        if (reader) {
            screen->measured_delays = reader->decoding.delays;
            reader->decoding.delays = NULL;
        }
        screen->measured = picture_describe(&known->header, screen->measured_delays);
        screen_succeed(screen);
    } else {
        screen_report(screen, &failure);
    }
    reader_close(reader);
    return screen_status(screen) == RD_OK ? &screen->measured : NULL;
}
