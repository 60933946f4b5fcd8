/* What is known about an image file before it is decoded, and how to ask for a part of it. */
#pragma once

#include <stdbool.h>

struct image_header {
    const char *format; /* a constant, such as "png" */
    int width, height;  /* upright */
    double aspect;      /* width over height, before an SVG's size is rounded to whole pixels */
    int orientation;    /* EXIF's, 1 to 8 */
    bool has_alpha;
    bool is_vector;
    int frames, plays; /* see rd_image_info */
};

struct area {
    int x, y, width, height;
};

/* A part of an upright image, at some size. Only a vector image is ever enlarged. */
struct view {
    struct area region;
    int width, height;
    bool sampled; /* shrunk by taking the nearest pixel, not the average */
};

static inline struct view view_of_whole(const struct image_header *header)
{
    return (struct view){
        {0, 0, header->width, header->height}, header->width, header->height, false};
}
