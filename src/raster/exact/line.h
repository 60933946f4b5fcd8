/* Bresenham's walk along the part of a line that lies in a box. */
#pragma once

#include "raster/pen.h"

struct line_walk {
    struct point at;           /* the current pixel */
    int32_t left;              /* pixels that remain, including this one */
    struct point major, minor; /* one step along each axis */
    int32_t length, rise;      /* of the whole line, along each axis */
    int32_t skipped;           /* steps that came before the box */
    int32_t decision;          /* positive when the next step also moves along the minor axis */
    bool reversed;             /* the walk starts from the line's `to` end */
};

/* Starts the walk at the line's first pixel in the box. Returns false if there is none. */
bool line_enter(struct line_walk *walk, struct point from, struct point to, struct box box);

/* Marks the line's pixels in the pen's clip. */
void line_mark(const struct pen *pen, struct point from, struct point to);

/* Moves to the next pixel. Returns false after the last one. */
static inline bool line_step(struct line_walk *walk)
{
    if (walk->decision > 0) {
        walk->at.x += walk->minor.x;
        walk->at.y += walk->minor.y;
        walk->decision -= 2 * walk->length;
    }
    walk->at.x += walk->major.x;
    walk->at.y += walk->major.y;
    walk->decision += 2 * walk->rise;
    return --walk->left > 0;
}
