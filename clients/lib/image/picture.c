#include "image/picture.h"

#include <stdlib.h>

#include "draw/frame.h"
#include "link/transport.h"

enum {
    STRIP_BYTES = 256 * 1024,
    DEFAULT_MEMORY_LIMIT = 256 << 20
};

uint64_t picture_memory_limit(const rd_screen *screen)
{
    return screen->link.peer.memory_limit ? screen->link.peer.memory_limit : DEFAULT_MEMORY_LIMIT;
}

rd_image_info picture_describe(const struct image_header *header, const double *delays)
{
    static const double still = 0;
    return (rd_image_info){header->width,  header->height, header->format,
                           header->frames, header->plays,  header->frames > 1 ? delays : &still};
}

rd_picture *picture_adopt(rd_screen *screen, struct bitmap *bitmap, struct failure *failure)
{
    rd_picture *picture = malloc(sizeof *picture);
    if (!picture) {
        bitmap_finish(bitmap);
        failure_no_memory(failure);
        return NULL;
    }
    *picture = (rd_picture){.screen = screen,
                            .next = screen->pictures,
                            .link = &screen->pictures,
                            .front.bitmap = *bitmap};
    picture->info = picture_describe(
        &(struct image_header){"", bitmap->width, bitmap->height, .frames = 1, .plays = 1}, NULL);
    if (picture->next)
        picture->next->link = &picture->next;
    screen->pictures = picture;
    return picture;
}

rd_picture *picture_result(rd_screen *screen, rd_picture *picture, const struct failure *failure)
{
    if (picture) {
        screen_succeed(screen);
    } else {
        screen->picture_failure = *failure;
        screen_report(screen, &screen->picture_failure);
    }
    return picture;
}

rd_picture *rd_picture_create(rd_screen *screen, int width, int height, enum rd_format format)
{
    if (!screen)
        return NULL;
    struct bitmap bitmap;
    struct failure failure;
    bool made = bitmap_init(&bitmap, width, height, format, &failure);
    return picture_result(screen, made ? picture_adopt(screen, &bitmap, &failure) : NULL, &failure);
}

static enum wire_put picture_put_destroy(rd_screen *screen, const struct picture_buffer *buffer)
{
    return wire_put_image_destroy(&screen->link.out, &(struct wire_image_destroy){buffer->id});
}

void picture_buffer_finish(rd_screen *screen, struct picture_buffer *buffer)
{
    /* Sending now gives the memory back even if no frame follows. */
    if (buffer->id && link_is_up(&screen->link) &&
        picture_put_destroy(screen, buffer) == WIRE_PUT_OK)
        transport_send(&screen->link, -1);
    bitmap_finish(&buffer->bitmap);
    *buffer = (struct picture_buffer){0};
}

void rd_picture_free(rd_picture *picture)
{
    if (!picture)
        return;
    *picture->link = picture->next;
    if (picture->next)
        picture->next->link = picture->link;
    picture_buffer_finish(picture->screen, &picture->front);
    picture_buffer_finish(picture->screen, &picture->spare);
    reader_close(picture->reader);
    free(picture);
}

void *rd_picture_pixels(rd_picture *picture, size_t *stride)
{
    if (stride)
        *stride = picture ? picture->front.bitmap.stride : 0;
    return picture ? picture->front.bitmap.pixels : NULL;
}

void rd_picture_changed(rd_picture *picture)
{
    if (!picture)
        return;
    picture->vector_id = 0;
    if (!picture->front.shared)
        picture->front.sent_in = 0;
}

int rd_picture_width(const rd_picture *picture)
{
    return picture ? picture->front.bitmap.width : 0;
}

int rd_picture_height(const rd_picture *picture)
{
    return picture ? picture->front.bitmap.height : 0;
}

enum rd_format rd_picture_format(const rd_picture *picture)
{
    return picture ? picture->front.bitmap.format : RD_FORMAT_ARGB;
}

const rd_image_info *rd_picture_info(const rd_picture *picture)
{
    return picture ? &picture->info : NULL;
}

void pictures_invalidate(rd_screen *screen, uint32_t frame)
{
    for (rd_picture *picture = screen->pictures; picture; picture = picture->next) {
        if (frame == 0 || picture->front.sent_in == frame)
            picture->front.sent_in = 0;
        if (frame == 0 || picture->spare.sent_in == frame)
            picture->spare.sent_in = 0;
    }
}

static bool picture_share(rd_screen *screen, const struct picture_buffer *buffer)
{
    const struct bitmap *bitmap = &buffer->bitmap;
    struct wire_image_share share = {buffer->id, bitmap->width, bitmap->height,
                                     (uint32_t)bitmap->stride, bitmap->format};
    /* The descriptor goes with the first byte of a send, which must be this message's. */
    return transport_send(&screen->link, -1) &&
           frame_add(screen, wire_put_image_share(&screen->link.out, &share)) &&
           transport_send(&screen->link, bitmap->fd);
}

static bool picture_upload(rd_screen *screen, const struct picture_buffer *buffer)
{
    const struct bitmap *bitmap = &buffer->bitmap;
    struct wire_image_create create = {buffer->id, bitmap->width, bitmap->height, bitmap->format};
    if (!frame_add(screen, wire_put_image_create(&screen->link.out, &create)))
        return false;
    int strip = (int)(STRIP_BYTES / bitmap->stride);
    for (int y = 0; y < bitmap->height; y += strip) {
        int rows = bitmap->height - y < strip ? bitmap->height - y : strip;
        struct wire_image_write write = {buffer->id, y, bitmap_row(bitmap, y),
                                         (uint32_t)(bitmap->stride * (size_t)rows)};
        if (!frame_add(screen, wire_put_image_write(&screen->link.out, &write)))
            return false;
    }
    return true;
}

/* Once the counter has wrapped around, ids that are still in use must be skipped. */
static uint32_t picture_new_id(rd_screen *screen)
{
    for (;;) {
        uint32_t id = (uint32_t)++screen->last_picture_id;
        const rd_picture *holder = screen->last_picture_id > UINT32_MAX ? screen->pictures : NULL;
        while (holder && holder->front.id != id && holder->spare.id != id)
            holder = holder->next;
        if (id && !holder)
            return id;
    }
}

static bool picture_send(rd_screen *screen, struct picture_buffer *buffer)
{
    if (buffer->sent_in)
        return true;
    if (buffer->bitmap.format > RD_FORMAT_RGB && screen->link.peer.version < 2)
        return frame_fail(screen, RD_ERROR_UNSUPPORTED,
                          "image: this rasterd is too old for BGR, BGRA, grey and RGB565 pictures");
    /* The daemon may hold an earlier copy, and may not have the memory for both. */
    if (!buffer->id)
        buffer->id = picture_new_id(screen);
    else if (!frame_add(screen, picture_put_destroy(screen, buffer)))
        return false;
    buffer->shared = buffer->bitmap.shareable && screen->link.peer.features & WIRE_FEATURE_FDS;
    if (!(buffer->shared ? picture_share(screen, buffer) : picture_upload(screen, buffer)))
        return false;
    buffer->sent_in = screen->frame;
    return true;
}

void picture_draw(rd_screen *screen, rd_picture *picture, const struct placement *placement)
{
    struct saved_clip saved = {0};
    if (placement->clipped)
        saved = state_narrow_clip(screen, placement->clip);
    const struct area *crop = &placement->crop, *box = &placement->box;
    if (frame_ready(screen) && picture_send(screen, &picture->front)) {
        picture->front.drawn_in = screen->frame;
        FRAME_COMMAND(screen, image, picture->front.id, crop->x, crop->y, crop->width, crop->height,
                      box->x, box->y, box->width, box->height, screen->state.image_opacity,
                      screen->state.image_smooth);
    }
    if (placement->clipped)
        state_restore_clip(screen, saved);
}
