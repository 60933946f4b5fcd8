/* Glyphs that the daemon holds as masks, or for colour emoji as pictures. The library keeps only
 * their ids and places, renders one again if the daemon's copy is in doubt, and frees the least
 * recently used beyond a fixed amount of memory. */
#pragma once

#include "screen.h"
#include "text/font.h"

enum {
    GLYPH_PHASES = 4, /* positions within a pixel, each way */
    GLYPH_BUCKETS = 4096
};

/* Compared as bytes, so it has no padding. */
struct glyph_key {
    struct face *face;
    float xx, yx, xy, yy; /* from ems to pixels, y down in both */
    uint32_t index;
    uint16_t phase_x, phase_y;
};

struct glyph {
    struct glyph_key key;
    struct glyph *next_alike, *newer, *older;
    uint32_t id;       /* of its mask */
    uint32_t sent_in;  /* the frame; 0 if the daemon has no good copy */
    int32_t left, top; /* from the origin to the top left corner */
    size_t bytes;      /* 0 for a blank */
    rd_picture *picture;
};

/* Starts as zeros. */
struct glyphs {
    struct glyph *buckets[GLYPH_BUCKETS];
    struct glyph *newest, *oldest;
    struct glyph *spare; /* freed ones, kept for their ids */
    uint32_t last_id;
    size_t bytes;
};

/* A glyph that is ready to draw, or NULL once the frame has failed. */
const struct glyph *glyphs_get(struct glyphs *glyphs, rd_screen *screen,
                               const struct glyph_key *key);

/* Frees the excess. Commands that are queued already keep what they use. */
void glyphs_trim(struct glyphs *glyphs, rd_screen *screen);

void glyphs_doubt(struct glyphs *glyphs, uint32_t frame);
void glyphs_finish(struct glyphs *glyphs);

/* Loads an outline in the design's units, into the face's slot. A damaged glyph is an empty one.
 * False once the frame has failed. */
bool glyph_load_outline(rd_screen *screen, const struct face *face, uint32_t index);
