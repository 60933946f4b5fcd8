/* The calls that draw a picture. */
#include "draw/frame.h"
#include "image/renditions.h"

/* A picture from an SVG file is rendered again for its size on the screen. Its renditions go in the
 * cache, as those of a file on a device that does not exist. */
static void draw_vector(rd_screen *screen, const rd_picture *picture,
                        const struct image_request *request)
{
    struct stat status = {.st_mode = S_IFREG, .st_ino = picture->vector_id};
    struct image_file *file = cache_find(screen, &status);
    if (file && renditions_draw(screen, file, NULL, request))
        return;
    if (!file)
        file = cache_add(screen, &status, &picture->reader->decoding.header);
    if (file)
        renditions_draw(screen, file, picture->reader, request);
    else
        frame_fail(screen, RD_ERROR_MEMORY, "image: out of memory");
}

static void draw_picture(rd_screen *screen, const rd_picture *picture,
                         const struct image_request *request)
{
    if (!screen)
        return;
    if (!picture) {
        frame_fail_with(screen, "image", &screen->picture_failure);
        return;
    }
    if (picture->screen != screen) {
        frame_fail(screen, RD_ERROR_INVALID, "image: the picture is another screen's");
        return;
    }
    int width = picture->front.bitmap.width, height = picture->front.bitmap.height;
    struct placement placement;
    if (!placement_resolve(screen, request, width, height, (double)width / height, &placement))
        return;
    if (picture->vector_id && !placement_is_own_size(&placement, &screen->state.transform))
        draw_vector(screen, picture, request);
    else /* The cast is for the record of what was sent, which the caller cannot see. */
        picture_draw(screen, (rd_picture *)picture, &placement);
}

void rd_draw_picture(rd_screen *screen, int x, int y, const rd_picture *picture, int width,
                     int height)
{
    draw_picture(screen, picture, &(struct image_request){.box = {x, y, width, height}});
}

void rd_draw_picture_part(rd_screen *screen, int x, int y, const rd_picture *picture, int width,
                          int height, int crop_x, int crop_y, int crop_width, int crop_height)
{
    struct area crop = {crop_x, crop_y, crop_width, crop_height};
    draw_picture(screen, picture, &(struct image_request){{x, y, width, height}, .crop = &crop});
}

void rd_draw_picture_fit(rd_screen *screen, int x, int y, const rd_picture *picture, int width,
                         int height, enum rd_fit fit)
{
    draw_picture(screen, picture, &(struct image_request){{x, y, width, height}, .fit = &fit});
}
