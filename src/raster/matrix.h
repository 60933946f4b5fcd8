/* Affine transforms. */
#pragma once

#include <stdbool.h>

struct vec {
    double x, y;
};

/* (x, y) goes to (xx * x + xy * y + x0, yx * x + yy * y + y0), in SVG's order of fields. */
struct matrix {
    double xx, yx, xy, yy, x0, y0;
};

#define MATRIX_IDENTITY ((struct matrix){1, 0, 0, 1, 0, 0})

static inline struct vec matrix_apply(const struct matrix *m, struct vec p)
{
    return (struct vec){m->xx * p.x + m->xy * p.y + m->x0, m->yx * p.x + m->yy * p.y + m->y0};
}

/* False for a matrix that flattens the plane. */
static inline bool matrix_invert(const struct matrix *m, struct matrix *inverse)
{
    double scale = 1 / (m->xx * m->yy - m->xy * m->yx);
    if (!(scale > -1e30 && scale < 1e30))
        return false;
    *inverse = (struct matrix){
        m->yy * scale,
        -m->yx * scale,
        -m->xy * scale,
        m->xx * scale,
        (m->xy * m->y0 - m->yy * m->x0) * scale,
        (m->yx * m->x0 - m->xx * m->y0) * scale,
    };
    return true;
}
