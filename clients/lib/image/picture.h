/* A picture is a bitmap that goes to the daemon when it is first drawn, and again after it
 * changes or the daemon may have lost it. */
#pragma once

#include "image/placement.h"
#include "image/reader.h"
#include "image/yuv.h"

/* A bitmap, and what the daemon knows of it. */
struct picture_buffer {
    struct bitmap bitmap;
    uint32_t id;       /* 0 until it is first sent */
    uint32_t sent_in;  /* the frame that sent it; 0 if it must be sent */
    uint32_t drawn_in; /* the latest frame that drew it, or 0 */
    bool shared;       /* the daemon maps its memory, and so sees changes by itself */
};

struct rd_picture {
    rd_screen *screen;
    rd_picture *next, **link;
    struct picture_buffer front; /* the pixels that are drawn */
    struct picture_buffer spare; /* has none until a write finds `front` in use */
    struct yuv_source yuv;       /* what is written to it; zeros if that is the bitmap's format */
    rd_image_info info;
    struct reader *reader; /* of an animation or a vector image, else NULL */
    int frame;             /* the one of an animation that the bitmap holds */
    uint64_t vector_id;    /* not 0 for a vector image whose pixels the program has left alone */
};

/* Takes over the bitmap, also on failure. */
rd_picture *picture_adopt(rd_screen *screen, struct bitmap *bitmap, struct failure *failure);

/* Returns `picture`, and sets the screen's status: success, or `failure` if it is NULL. */
rd_picture *picture_result(rd_screen *screen, rd_picture *picture, const struct failure *failure);

/* Frees the buffer here and in the daemon. A frame that has drawn it still shows it. */
void picture_buffer_finish(rd_screen *screen, struct picture_buffer *buffer);

/* Sends the picture if it must, and queues the command that draws it. */
void picture_draw(rd_screen *screen, rd_picture *picture, const struct placement *placement);

/* `delays` is used only for an animation, and is not copied. */
rd_image_info picture_describe(const struct image_header *header, const double *delays);

/* The client's limit, or the default one while no daemon has said. */
uint64_t picture_memory_limit(const rd_screen *screen);

/* See commit_invalidate. */
void pictures_invalidate(rd_screen *screen, uint32_t frame);
