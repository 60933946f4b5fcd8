/* The glyph cache. The daemon holds each glyph as a mask, or for colour emoji as a picture. The
 * library keeps only their ids and places, renders one again if the daemon may have lost it, and
 * frees the least recently used beyond a fixed amount of memory. */
#pragma once

#include "screen.h"
#include "text/scaled_face.h"

enum {
    GLYPH_PHASES = 4, /* positions within a pixel, each way */
    GLYPH_BUCKETS = 4096
};

/* Compared as bytes, so it has no padding. */
struct glyph_key {
    uint64_t face;        /* the id of a scaled face */
    float xx, yx, xy, yy; /* from ems to pixels, y down in both */
    uint32_t index;
    uint8_t phase_x, phase_y;
    uint16_t crisp; /* 1 for a mask with no greys */
};

struct glyph {
    struct glyph_key key;
    struct glyph *next_in_bucket, *newer, *older;
    uint32_t id;       /* of its mask */
    uint32_t sent_in;  /* the frame that sent it; 0 if it must be sent */
    int32_t left, top; /* from the origin to the top left corner */
    size_t bytes;      /* 0 for a blank */
    rd_picture *picture;
};

/* Starts as zeros. */
struct glyphs {
    struct glyph *buckets[GLYPH_BUCKETS];
    struct glyph *newest, *oldest;
    struct glyph *free_list; /* evicted glyphs, whose ids are used again */
    uint32_t last_id;
    size_t bytes;
};

/* A glyph that is ready to draw, or NULL once the frame has failed. */
const struct glyph *glyphs_get(struct glyphs *glyphs, rd_screen *screen, struct scaled_face *face,
                               const struct glyph_key *key);

/* Evicts the least recently used glyphs until the cache is within its limit. Commands that are
 * queued already keep what they use. */
void glyphs_trim(struct glyphs *glyphs, rd_screen *screen);

/* See commit_invalidate. */
void glyphs_invalidate(struct glyphs *glyphs, uint32_t frame);

void glyphs_finish(struct glyphs *glyphs);
