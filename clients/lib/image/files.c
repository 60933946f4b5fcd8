/* Drawing and measuring image files by name. */
#include <stdlib.h>

#include "draw/frame.h"
#include "image/cache.h"
#include "image/plan.h"

enum {
    /* A vector image is drawn from a roomy view once it has moved for this many frames. */
    MOVING_FRAMES = 2
};

/* The file as it is now, if the cache knows it. */
static struct image_file *files_find(rd_screen *screen, const char *name)
{
    struct stat status;
    return stat(name, &status) == 0 ? cache_find(screen, &status) : NULL;
}

/* Opens the file, and gives its entry in the cache. That comes from the open file and not from the
 * name, which may be another file's by now. */
static struct image_file *files_open(rd_screen *screen, const char *name, struct reader **reader,
                                     struct failure *failure)
{
    *reader = reader_open_file(name, picture_memory_limit(screen), failure);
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

static struct rendition *files_find_view(const struct image_file *file, const struct view *view)
{
    struct rendition *rendition = file->renditions;
    while (rendition && !view_equal(&rendition->view, view))
        rendition = rendition->next;
    return rendition;
}

/* Records a miss. The image is in motion while each frame misses a view a little unlike the last.
 */
static bool files_is_moving(struct image_file *file, const struct view *missed, uint32_t frame)
{
    if (file->missed_in != frame) {
        bool moved = frame_distance(file->missed_in, frame) == 1 &&
                     !view_equal(&file->missed, missed) &&
                     abs(missed->width - file->missed.width) <= missed->width / 4;
        file->moving_for = !moved ? 0 : file->moving_for + (file->moving_for < MOVING_FRAMES);
        file->missed_in = frame;
        file->missed = *missed;
    }
    return file->moving_for == MOVING_FRAMES;
}

/* Chooses the view to draw from, and returns its rendition, or NULL if it must be decoded. A vector
 * image at rest always gets the exact view, since only that has sharp edges. */
static struct rendition *files_choose(const rd_screen *screen, struct image_file *file,
                                      const struct plan *plan, struct view *view)
{
    *view = plan->exact;
    struct rendition *exact = files_find_view(file, view);
    if (exact || (file->header.is_vector && !files_is_moving(file, view, screen->frame)))
        return exact;
    bool near = false;
    for (struct rendition *other = file->renditions; other; other = other->next) {
        if (plan_accepts(plan, &other->view))
            return other;
        near |= plan_is_near(plan, &other->view);
    }
    if (near)
        *view = plan_roomy_view(plan);
    return files_find_view(file, view);
}

static struct rendition *files_decode(rd_screen *screen, struct image_file *file,
                                      struct reader *reader, const struct view *view)
{
    struct bitmap bitmap;
    struct failure failure;
    if (!reader_decode(reader, 0, view, &bitmap, &failure)) {
        frame_fail_with(screen, "image", &failure);
        return NULL;
    }
    rd_picture *picture = picture_adopt(screen, &bitmap, &failure);
    struct rendition *rendition = picture ? cache_add_rendition(file, view, picture) : NULL;
    if (!rendition)
        frame_fail(screen, RD_ERROR_MEMORY, "image: out of memory");
    return rendition;
}

/* Draws the file, or fails the frame. With a NULL reader, it returns false if it needs one. */
static bool files_draw_from(rd_screen *screen, struct image_file *file, struct reader *reader,
                            const struct image_request *request)
{
    const struct image_header *header = &file->header;
    struct placement placement;
    if (!placement_resolve(screen, request, header->width, header->height, header->aspect,
                           &placement))
        return true;
    struct plan plan;
    plan_init(&plan, header, &placement, &screen->state, picture_memory_limit(screen));
    struct view view;
    struct rendition *rendition = files_choose(screen, file, &plan, &view);
    if (!rendition && reader)
        rendition = files_decode(screen, file, reader, &view);
    if (!rendition)
        return reader != NULL;
    cache_touch(screen, file, rendition);
    placement.crop = plan_crop_in(&plan, &rendition->view);
    picture_draw(screen, rendition->picture, &placement);
    return true;
}

static void files_draw(rd_screen *screen, const char *name, const struct image_request *request)
{
    if (!screen)
        return;
    name = name ? name : "";
    struct image_file *file = files_find(screen, name);
    if (file && files_draw_from(screen, file, NULL, request))
        return;
    struct reader *reader;
    struct failure failure;
    file = files_open(screen, name, &reader, &failure);
    if (file)
        files_draw_from(screen, file, reader, request);
    else
        frame_fail_with(screen, "image", &failure);
    reader_close(reader);
    cache_trim(screen);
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
    if (reader)
        cache_trim(screen);
    reader_close(reader);
    return screen_status(screen) == RD_OK ? &screen->measured : NULL;
}
