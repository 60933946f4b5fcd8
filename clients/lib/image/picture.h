/* A picture is a bitmap that goes to the daemon when it is first drawn, and again whenever the
 * daemon's copy is in doubt. */
#pragma once

#include "image/bitmap.h"
#include "screen.h"

struct rd_picture {
    rd_screen *screen;
    rd_picture *next, **link;
    struct bitmap bitmap;
    uint32_t id;      /* 0 until it is first sent */
    uint32_t sent_in; /* the frame; 0 if the daemon has no good copy */
    bool shared;
};

/* Takes over the bitmap, also on failure. */
rd_picture *picture_adopt(rd_screen *screen, struct bitmap *bitmap, struct failure *failure);

/* The result of a call that gives a picture: notes success, or for NULL the failure. */
rd_picture *picture_result(rd_screen *screen, rd_picture *picture, const struct failure *failure);

void pictures_doubt(rd_screen *screen, uint32_t frame);

/* image/files.c */

void image_files_finish(rd_screen *screen);
