/* The frames that kiosks draw, each written once for every canvas. */
#pragma once

#include "canvas.h"

enum {
    ROW_SIZES = 3
};

/* A row at one size on one panel. */
struct stage {
    /* The part of the screen that the row fills: all of it, or a half or a quarter of each side. */
    struct box box;
    struct bitmap bitmaps[CANVAS_PICTURES];
};

struct row {
    const char *name;
    /* The most by which the mean of an 8x8 block may differ from a peer's, in levels. */
    int tolerance;
    /* Whether the row counts in the means of several rows. Those keep to a fixed set, so that they
     * can be compared from release to release. */
    bool in_means;
    /* Draws the frame of that number, which differs from the one before. Returns what changed. */
    struct box (*draw)(const struct canvas *canvas, const struct stage *stage, int frame);
    /* Makes the bitmaps. May be NULL. */
    void (*make)(struct stage *stage);
    /* Gives a canvas what it keeps besides the bitmaps. May be NULL. */
    void (*keep)(const struct canvas *canvas, const struct stage *stage);
};

extern const struct row rows[];
extern const int row_count;
