/* A face with its axes set and, if it is fitted to the pixel grid, its size. This is what text is
 * shaped and rendered with. A face that is not fitted to the grid serves all sizes. */
#pragma once

#include "draw/state.h"
#include "text/face.h"

enum {
    GLYPH_LAYERS_MAX = 1024
};

struct scaling {
    double pixels; /* to the em on the layer, after the transform */
    enum rd_text_rendering hinting;
    struct font_settings axes;
};

/* y grows down. */
struct extents {
    double left, top, right, bottom;
};

struct glyph_metrics {
    uint32_t key;                   /* the glyph plus 1; 0 in an unused slot */
    int32_t advance;                /* in units, and only on the grid */
    float left, top, right, bottom; /* of the ink, in ems; left == right if there is none */
};

struct scaled_face {
    struct scaled_face *next;
    uint64_t id; /* never used again, so cached glyphs can outlive it */
    struct face *face;
    struct scaling scaling; /* its `hinting` is RD_TEXT_SMOOTH if this face is never hinted */
    bool on_grid;           /* hinted, or a bitmap font: a unit is a 64th of a pixel */
    int factor;             /* by which a bitmap font is enlarged */
    double units;           /* to the em, in outlines and in the shaper's results */
    double ascent, descent, line_gap; /* in units */
    hb_font_t *shaper;
    struct glyph_metrics *metrics; /* a cache, by the low bits of the glyph */
    uint32_t metrics_mask;
    FT_Fixed coordinates[];
};

/* NULL when out of memory. */
struct scaled_face *scaled_face_create(struct face *face, const struct scaling *scaling,
                                       uint64_t id);
void scaled_face_destroy(struct scaled_face *scaled);

/* Whether scaled_face_create would make its equal. */
bool scaled_face_serves(const struct scaled_face *scaled, const struct scaling *scaling);

/* Loads an outline in units, y up, into FreeType's glyph slot. NULL for a blank or damaged glyph.
 */
FT_Outline *scaled_face_outline(struct scaled_face *scaled, uint32_t glyph);

/* Loads a glyph of a FACE_PICTURES into the slot. NULL for a blank or damaged glyph. */
const FT_Bitmap *scaled_face_picture(struct scaled_face *scaled, uint32_t glyph);

/* The result lasts until the next call. */
const struct glyph_metrics *scaled_face_metrics(struct scaled_face *scaled, uint32_t glyph);

/* One of the plain glyphs that are stacked to make a colour glyph. */
struct glyph_layer {
    uint32_t glyph;
    bool foreground; /* it takes the text's paint, and not `color` */
    rd_rgba color;
};

/* Gives a glyph's layers from the bottom up. False after the last, and for a plain glyph. */
bool scaled_face_layer(const struct scaled_face *scaled, uint32_t glyph, unsigned index,
                       struct glyph_layer *layer);
