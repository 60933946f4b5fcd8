/* The files that are drawn by name, each with its header and its decoded views. A file is known by
 * its inode, and is forgotten when its size or times change. */
#pragma once

#include <sys/stat.h>

#include "image/picture.h"

/* A decoded view. */
struct rendition {
    struct rendition *next;
    struct view view;
    rd_picture *picture;
    uint32_t drawn_in; /* the frame */
};

/* Both lists start with what was used last. */
struct image_file {
    struct image_file *next;
    struct stat status;
    struct image_header header; /* zeros if it could not be read */
    struct rendition *renditions;
    struct failure *failure; /* the latest from reading it, or NULL */
    int64_t retry_at;

    /* For telling whether a vector image is in motion. A miss is a view that was not there. */
    uint32_t missed_in; /* the latest frame with one */
    struct view missed; /* the first in that frame */
    int moving_for;     /* frames in a row, each with a miss close to the one before */
};

/* Returns NULL if the file is not in the cache, or has changed. */
struct image_file *cache_find(rd_screen *screen, const struct stat *status);

/* Returns NULL when out of memory. */
struct image_file *cache_add(rd_screen *screen, const struct stat *status,
                             const struct image_header *header);

/* Takes over the picture, also when out of memory, for which it returns NULL. */
struct rendition *cache_add_rendition(struct image_file *file, const struct view *view,
                                      rd_picture *picture);

/* Remembers a failure that is the file's own fault, so that a program which draws a bad file in
 * every frame does not wait for it every time. `file` may be NULL. */
void cache_note_failure(struct image_file *file, const struct failure *failure);

/* That failure, or NULL if there is none or it is time to try again. */
const struct failure *cache_recent_failure(const struct image_file *file);

/* Records that this frame draws it. */
void cache_touch(rd_screen *screen, struct image_file *file, struct rendition *rendition);

/* Evicts what is over the limits, but not `spared`, which may be NULL. Any other pointer into the
 * cache may be invalid afterwards. */
void cache_trim(rd_screen *screen, const struct rendition *spared);

void cache_finish(rd_screen *screen);
