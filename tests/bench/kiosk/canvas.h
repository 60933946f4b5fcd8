/* What the kiosk frames draw with. rasterd and each peer implement it with their own best calls. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "base/box.h"
#include "raster/matrix.h"

#define CANVAS_FONT "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"

enum {
    CANVAS_PICTURES = 2,
    CANVAS_ICONS = 6,
    CANVAS_STOPS = 3, /* evenly spread */
    CARD_BORDER = 2,
};

struct panel {
    const char *name;
    int32_t width, height; /* of what is drawn, which is after rotation */
    const char *format;
    int rotate;
};

/* Premultiplied pixels with no padding. */
struct bitmap {
    uint32_t *pixels;
    int32_t width, height;
    bool opaque;
};

/* One closed subpath: its start, and then three points for each cubic. */
struct icon {
    struct vec points[1 + 3 * 12];
    int cubics;
};

/* The black shadow of a card. Neither peer can blur, so their users make a picture of the shadow
 * once, and draw that under each card. */
struct card_shadow {
    int32_t drop, blur;
    uint8_t alpha;
    int picture;
    int32_t margin; /* of the picture, on each side of the card's box */
};

/* All drawing is anti-aliased, with round caps and joins. Colours are opaque 0xRRGGBB. Whole
 * coordinates name pixels, as in rasterd. A call that fails ends the run through trial_fail. */
struct canvas {
    const char *name;
    void (*open)(const struct panel *panel);
    void (*close)(void);

    /* These prepare what a program would keep from frame to frame, and are not timed. The bitmap
     * stays valid until `close`. */
    void (*keep_picture)(int id, const struct bitmap *bitmap);
    void (*keep_icon)(int id, const struct icon *icon);
    void (*keep_fade)(struct box box); /* of pictures 0 and 1, which have that size */

    void (*fill)(struct box box, uint32_t color);
    void (*linear)(struct box box, struct vec from, struct vec to, const uint32_t *colors);
    void (*radial)(struct box box, struct vec centre, double radius, const uint32_t *colors);
    void (*arc)(struct point centre, int32_t radius, double from_degrees, double to_degrees,
                double width, uint32_t color);
    void (*polyline)(const struct vec *points, size_t count, double width, uint32_t color);
    void (*icon)(int id, struct point at, uint32_t color);
    void (*card)(struct box box, int32_t radius, uint32_t color, uint32_t border_color);
    /* Draws a picture with a bilinear filter, under a transform and within a box. */
    void (*picture)(int id, const struct matrix *matrix, struct box clip);
    void (*text)(struct point baseline, double size, const char *text, uint32_t color);
    void (*fade)(int opacity); /* of picture 1 over picture 0, out of 255 */
    /* Draws a picture at its own size, within a rounded box that it covers. */
    void (*clipped_picture)(int id, struct point at, struct box box, int32_t radius);
    void (*shadowed_card)(struct box box, int32_t radius, uint32_t color,
                          const struct card_shadow *shadow);

    /* Returns once the frame is on the panel. Nothing outside `changed` was drawn on. */
    void (*show)(struct box changed);
    /* The panel's picture, with no padding. The top byte of a pixel means nothing. */
    void (*read)(uint32_t *pixels);
    /* The nanoseconds of CPU time that another process has spent on the frames. May be NULL. */
    uint64_t (*other_cpu_time)(void);
};

extern const struct canvas canvas_rasterd, canvas_blend2d, canvas_cairo;

#ifdef __cplusplus
}
#endif
