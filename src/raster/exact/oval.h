/* Draws an ellipse row by row, which works with every paint and clip. An oval is an ellipse whose
 * quarters may be moved apart, to form the corners of a rounded rectangle. */
#pragma once

#include "raster/pen.h"

struct oval {
    int32_t left, top, right, bottom; /* the centres of the quarters */
    int32_t rx, ry;                   /* at least 1 */
    bool fill;
};

/* The outline in one row of a quarter: these columns, counted from the centre. */
struct oval_row {
    int16_t inner, outer;
};

/* The rows of a quarter that the clip shows, above or below: row y is rows[y - first]. */
struct oval_rows {
    const struct oval_row *rows; /* in the workspace's scratch */
    int32_t first;
};

static inline struct box oval_bounds(const struct oval *oval)
{
    return (struct box){oval->left - oval->rx, oval->top - oval->ry, oval->right + oval->rx + 1,
                        oval->bottom + oval->ry + 1};
}

/* `visible` is the bounds cut to the clip, and not empty. */
struct oval_rows oval_measure(const struct pen *pen, const struct oval *oval, struct box visible);

/* Marks an ellipse, whose quarters are not apart, a few rows at a time. That is quicker than
 * marking each run. Returns a copy of the pen that marks nothing, to draw it with. */
struct pen oval_mark(const struct pen *pen, const struct oval *oval);

/* Draws the rows from `top` upwards and from `bottom` downwards. The caller draws any rows in
 * between. */
void oval_draw(const struct pen *pen, const struct oval *oval);
