/* Replacing a picture's pixels, as for each frame of a video, while frames may still read them. */
#include "draw/frame.h"
#include "image/picture.h"
#include "link/transport.h"

rd_picture *rd_picture_create_yuv(rd_screen *screen, int width, int height,
                                  enum rd_yuv_format format, enum rd_colorspace colorspace)
{
    if (!screen)
        return NULL;
    struct yuv_source source = {format, colorspace};
    struct failure failure;
    if (!yuv_check(source, &failure))
        return picture_result(screen, NULL, &failure);
    rd_picture *picture = rd_picture_create(screen, width, height, RD_FORMAT_XRGB);
    if (picture)
        picture->yuv = source;
    return picture;
}

static struct frame_shape write_shape(const rd_picture *picture)
{
    static const char *const names[] = {"ARGB", "XRGB", "RGBA", "RGB",
                                        "BGR",  "BGRA", "grey", "RGB565"};
    _Static_assert(sizeof names / sizeof *names == RD_FORMAT_RGB565 + 1, "a name for each");
    const struct bitmap *bitmap = &picture->front.bitmap;
    if (picture->yuv.format)
        return yuv_shape(picture->yuv.format, bitmap->width, bitmap->height);
    return (struct frame_shape){
        names[bitmap->format], 1, {{"the plane", bitmap->stride, (size_t)bitmap->height}}};
}

/* Replaces a stride of 0 with the real one. The last row needs no padding. */
static bool write_check_plane(rd_plane *plane, struct plane_shape shape, struct failure *failure)
{
    if (!plane->data)
        return failure_set(failure, RD_ERROR_INVALID, "%s is NULL", shape.name);
    if (plane->stride == 0 && plane->size != shape.row_bytes * shape.rows)
        return failure_set(failure, RD_ERROR_INVALID,
                           "%s has %zu bytes and no stride, but %zu rows of %zu bytes take %zu",
                           shape.name, plane->size, shape.rows, shape.row_bytes,
                           shape.row_bytes * shape.rows);
    if (plane->stride == 0)
        plane->stride = shape.row_bytes;
    if (plane->stride < shape.row_bytes)
        return failure_set(failure, RD_ERROR_INVALID,
                           "%s has a stride of %zu, but a row takes %zu bytes", shape.name,
                           plane->stride, shape.row_bytes);
    if (plane->size < shape.row_bytes ||
        (plane->size - shape.row_bytes) / plane->stride < shape.rows - 1)
        return failure_set(failure, RD_ERROR_INVALID,
                           "%s has %zu bytes, too few for %zu rows with a stride of %zu",
                           shape.name, plane->size, shape.rows, plane->stride);
    return true;
}

/* A buffer that is not shared was copied to the daemon when it was drawn. */
static bool write_is_in_use(const rd_screen *screen, const struct picture_buffer *buffer)
{
    return buffer->shared && frame_is_open(screen, buffer->drawn_in);
}

/* Waits for a committed frame to end. Losing the daemon ends it too. */
static bool write_wait_for(rd_screen *screen, uint32_t frame, struct failure *failure)
{
    struct link *link = &screen->link;
    while (link_is_up(link) && frame_is_open(screen, frame))
        if (transport_receive(link, DEADLINE_NEVER) == LINK_SIGNALLED && link_should_stop(link))
            return failure_set(failure, RD_ERROR_INTERRUPTED, "interrupted");
    return true;
}

/* Makes the front buffer one that no frame will read. */
static bool write_make_room(rd_picture *picture, struct failure *failure)
{
    rd_screen *screen = picture->screen;
    struct picture_buffer *front = &picture->front, *spare = &picture->spare;
    if (!write_is_in_use(screen, front))
        return true;
    if (write_is_in_use(screen, spare)) {
        /* The frame that is being built cannot be waited for, so it is left its buffer. */
        if (spare->drawn_in == screen->frame)
            picture_buffer_finish(screen, spare);
        else if (!write_wait_for(screen, spare->drawn_in, failure))
            return false;
    }
    const struct bitmap *like = &front->bitmap;
    if (!spare->bitmap.pixels &&
        !bitmap_init(&spare->bitmap, like->width, like->height, like->format, failure))
        return false;
    struct picture_buffer unused = *spare;
    *spare = *front;
    *front = unused;
    return true;
}

/* The planes have been checked. */
static int write_planes(rd_picture *picture, const rd_plane *planes)
{
    struct failure failure;
    if (!write_make_room(picture, &failure))
        return screen_report(picture->screen, &failure);
    const struct bitmap *bitmap = &picture->front.bitmap;
    if (picture->yuv.format)
        yuv_convert(bitmap, picture->yuv, planes, yuv_kernels()[0]);
    else if (planes->stride == bitmap->stride)
        memmove(bitmap->pixels, planes->data, bitmap_bytes(bitmap));
    else
        for (int y = 0; y < bitmap->height; y++)
            memmove(bitmap_row(bitmap, y),
                    (const uint8_t *)planes->data + planes->stride * (size_t)y, bitmap->stride);
    rd_picture_changed(picture);
    return screen_succeed(picture->screen);
}

int rd_picture_write_planes(rd_picture *picture, const rd_plane *planes, size_t count)
{
    if (!picture)
        return RD_ERROR_INVALID;
    struct frame_shape shape = write_shape(picture);
    if (!planes || count != shape.count)
        return screen_fail(picture->screen, RD_ERROR_INVALID, "%s has %zu plane%s, not %zu",
                           shape.format, shape.count, shape.count == 1 ? "" : "s",
                           planes ? count : 0);
    rd_plane checked[PLANES_MAX] = {{0}};
    struct failure failure;
    for (size_t i = 0; i < count; i++) {
        checked[i] = planes[i];
        if (!write_check_plane(&checked[i], shape.planes[i], &failure))
            return screen_fail(picture->screen, failure.status, "%dx%d %s: %s", picture->info.width,
                               picture->info.height, shape.format, failure.text);
    }
    return write_planes(picture, checked);
}

int rd_picture_write(rd_picture *picture, const void *data, size_t size)
{
    if (!picture)
        return RD_ERROR_INVALID;
    if (!data)
        return screen_fail(picture->screen, RD_ERROR_INVALID, "the pixels are NULL");
    struct frame_shape shape = write_shape(picture);
    size_t starts[PLANES_MAX + 1] = {0};
    for (size_t i = 0; i < PLANES_MAX; i++)
        starts[i + 1] = starts[i] + shape.planes[i].row_bytes * shape.planes[i].rows;
    if (size != starts[PLANES_MAX])
        return screen_fail(picture->screen, RD_ERROR_INVALID,
                           "%dx%d pixels of %s take %zu bytes, not %zu", picture->info.width,
                           picture->info.height, shape.format, starts[PLANES_MAX], size);
    rd_plane planes[PLANES_MAX];
    for (size_t i = 0; i < PLANES_MAX; i++)
        planes[i] = (rd_plane){(const uint8_t *)data + starts[i], starts[i + 1] - starts[i],
                               shape.planes[i].row_bytes};
    return write_planes(picture, planes);
}
