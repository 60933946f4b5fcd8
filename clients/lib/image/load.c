/* Pictures from image files, at their full size, and the frames of those that are animated. */
#include "image/picture.h"

/* Takes over the reader, which is NULL if opening it failed. */
static rd_picture *load_first_frame(rd_screen *screen, struct reader *reader,
                                    struct failure *failure)
{
    if (!reader)
        return NULL;
    const struct decoding *decoding = &reader->decoding;
    struct view whole = view_of_whole(&decoding->header);
    struct bitmap bitmap;
    rd_picture *picture = reader_decode(reader, 0, &whole, &bitmap, failure)
                              ? picture_adopt(screen, &bitmap, failure)
                              : NULL;
    if (picture)
        picture->info = picture_describe(&decoding->header, decoding->delays);
    if (picture && decoding->header.is_vector)
        picture->vector_id = ++screen->last_vector_id;
    if (picture && (picture->info.frames > 1 || picture->vector_id))
        picture->reader = reader;
    else
        reader_close(reader);
    return picture;
}

rd_picture *rd_picture_load(rd_screen *screen, const char *file)
{
    if (!screen)
        return NULL;
    struct failure failure;
    struct reader *reader =
        reader_open_file(file ? file : "", picture_memory_limit(screen), &failure);
    return picture_result(screen, load_first_frame(screen, reader, &failure), &failure);
}

rd_picture *rd_picture_decode(rd_screen *screen, const void *data, size_t size)
{
    if (!screen)
        return NULL;
    struct failure failure;
    struct reader *reader = reader_open_memory(data, size, picture_memory_limit(screen), &failure);
    return picture_result(screen, load_first_frame(screen, reader, &failure), &failure);
}

/* The frame gets new memory, because the daemon may still be reading the old. */
int rd_picture_seek(rd_picture *picture, int frame)
{
    if (!picture)
        return RD_ERROR_INVALID;
    rd_screen *screen = picture->screen;
    if (frame < 0 || frame >= picture->info.frames)
        return screen_fail(screen, RD_ERROR_INVALID, "seek: the frame must be from 0 to %d, not %d",
                           picture->info.frames - 1, frame);
    if (frame == picture->frame)
        return screen_succeed(screen);
    struct view whole = view_of_whole(&picture->reader->decoding.header);
    struct bitmap bitmap;
    struct failure failure;
    if (!reader_decode(picture->reader, frame, &whole, &bitmap, &failure))
        return screen_report(screen, &failure);
    bitmap_finish(&picture->front.bitmap);
    picture->front.bitmap = bitmap;
    picture->frame = frame;
    picture->front.sent_in = 0;
    return screen_succeed(screen);
}
