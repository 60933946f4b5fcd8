/* Drawing pictures: cropped, scaled, transformed and with opacity. */
#pragma once

#include "raster/matrix.h"
#include "raster/pen.h"

enum image_format {
    IMAGE_ARGB, /* premultiplied 0xAARRGGBB words */
    IMAGE_XRGB, /* the same, with the top byte ignored */
    IMAGE_RGBA, /* the bytes R, G, B, A; straight */
    IMAGE_RGB,  /* the bytes R, G, B */
};

/* The pixels may be in memory that a client is changing: any values must be safe. Rows of the
 * four-byte formats are aligned to 4 bytes. */
struct image {
    const uint8_t *pixels;
    size_t stride; /* bytes */
    int32_t width, height;
    enum image_format format;
};

struct image_placement {
    struct box source; /* inside the image and not empty */
    struct box target; /* where `source` goes, before the matrix */
    struct matrix matrix;
    uint8_t opacity;
    bool smooth; /* bilinear down to 3/4 size and an area average below, or else nearest */
};

/* As for shapes. WORKSPACE_SCRATCH is enough for any image. */
struct box image_bounds(const struct image_placement *placement);
uint64_t image_cost(const struct image_placement *placement, struct box visible);

/* The pen's paint is not used, unless it is `replace`: then its colour goes wherever the picture
 * is at least half opaque. */
void image_draw(const struct pen *pen, const struct image *image,
                const struct image_placement *placement);
