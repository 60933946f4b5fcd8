/* Drawing a file of the cache from the rendition that suits its size on the screen. */
#pragma once

#include "image/cache.h"

/* Draws the file, or fails the frame. A new rendition is decoded with `reader`. If that is NULL and
 * one is needed, nothing is done and the result is false. `file` must be the latest that was found
 * or added. */
bool renditions_draw(rd_screen *screen, struct image_file *file, struct reader *reader,
                     const struct image_request *request);
