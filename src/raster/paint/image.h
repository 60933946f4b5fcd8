/* Drawing pictures: cropped, scaled, transformed and with opacity. */
#pragma once

#include "raster/matrix.h"
#include "raster/pen.h"

enum image_format {
    IMAGE_ARGB,   /* premultiplied 0xAARRGGBB words */
    IMAGE_XRGB,   /* the same, with the top byte ignored */
    IMAGE_RGBA,   /* the bytes R, G, B, A; straight */
    IMAGE_RGB,    /* the bytes R, G, B */
    IMAGE_BGR,    /* the bytes B, G, R */
    IMAGE_BGRA,   /* the bytes B, G, R, A; straight */
    IMAGE_GREY,   /* one byte */
    IMAGE_RGB565, /* 16-bit words, with red at the top */
};

enum {
    IMAGE_FORMATS = IMAGE_RGB565 + 1
};

/* The bytes in one pixel. */
static inline size_t texel_size(enum image_format format)
{
    static const uint8_t sizes[IMAGE_FORMATS] = {
        [IMAGE_ARGB] = 4, [IMAGE_XRGB] = 4, [IMAGE_RGBA] = 4, [IMAGE_RGB] = 3,
        [IMAGE_BGR] = 3,  [IMAGE_BGRA] = 4, [IMAGE_GREY] = 1, [IMAGE_RGB565] = 2,
    };
    return sizes[format];
}

/* Whether its colours are laid out as a layer's are. */
static inline bool image_format_is_words(enum image_format format)
{
    return format == IMAGE_ARGB || format == IMAGE_XRGB;
}

/* Whether the format has alpha that its colours are not yet multiplied by. */
static inline bool image_format_is_straight(enum image_format format)
{
    return format == IMAGE_RGBA || format == IMAGE_BGRA;
}

static inline bool image_format_is_opaque(enum image_format format)
{
    return format != IMAGE_ARGB && !image_format_is_straight(format);
}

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
