#include "image/renditions.h"

#include <stdlib.h>

#include "draw/frame.h"
#include "image/sizing.h"

enum {
    /* A vector image is drawn from a roomy view once it has moved for this many frames. */
    MOVING_FRAMES = 2
};

static struct rendition *renditions_find(const struct image_file *file, const struct view *view)
{
    struct rendition *rendition = file->renditions;
    while (rendition && !view_equal(&rendition->view, view))
        rendition = rendition->next;
    return rendition;
}

/* Records a miss. The image is in motion while each frame misses a view a little unlike the last.
 */
static bool renditions_note_miss(struct image_file *file, const struct view *missed, uint32_t frame)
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
static struct rendition *renditions_choose(const rd_screen *screen, struct image_file *file,
                                           const struct sizing *sizing, struct view *view)
{
    *view = sizing->exact;
    struct rendition *exact = renditions_find(file, view);
    if (exact || (file->header.is_vector && !renditions_note_miss(file, view, screen->frame)))
        return exact;
    bool near = false;
    for (struct rendition *other = file->renditions; other; other = other->next) {
        if (sizing_accepts(sizing, &other->view))
            return other;
        near |= sizing_is_near(sizing, &other->view);
    }
    if (near)
        *view = sizing_roomy_view(sizing);
    return renditions_find(file, view);
}

static struct rendition *renditions_decode(rd_screen *screen, struct image_file *file,
                                           struct reader *reader, const struct view *view)
{
    struct bitmap bitmap;
    struct failure failure;
    if (!reader_decode(reader, 0, view, &bitmap, &failure)) {
        if (reader->decoder_failed)
            cache_note_failure(file, &failure);
        frame_fail_with(screen, "image", &failure);
        return NULL;
    }
    rd_picture *picture = picture_adopt(screen, &bitmap, &failure);
    struct rendition *rendition = picture ? cache_add_rendition(file, view, picture) : NULL;
    if (!rendition)
        frame_fail(screen, RD_ERROR_MEMORY, "image: out of memory");
    return rendition;
}

bool renditions_draw(rd_screen *screen, struct image_file *file, struct reader *reader,
                     const struct image_request *request)
{
    const struct image_header *header = &file->header;
    struct placement placement;
    if (!placement_resolve(screen, request, header->width, header->height, header->aspect,
                           &placement))
        return true;
    struct sizing sizing;
    sizing_init(&sizing, header, &placement, &screen->state, picture_memory_limit(screen));
    struct view view;
    struct rendition *rendition = renditions_choose(screen, file, &sizing, &view);
    const struct failure *failure = rendition ? NULL : cache_recent_failure(file);
    if (failure) {
        frame_fail_with(screen, "image", failure);
        return true;
    }
    if (!rendition && reader)
        rendition = renditions_decode(screen, file, reader, &view);
    if (!rendition)
        return reader != NULL;
    cache_touch(screen, file, rendition);
    /* This makes room in the daemon before the new picture is sent. */
    if (!rendition->picture->front.sent_in)
        cache_trim(screen, rendition);
    placement.crop = sizing_crop_in(&sizing, &rendition->view);
    picture_draw(screen, rendition->picture, &placement);
    return true;
}
