/* How shapes are drawn: anti-aliasing, fill rule, stroke and transform. */
#pragma once

#include "base/box.h"
#include "raster/matrix.h"

enum fill_rule {
    FILL_EVEN_ODD,
    FILL_NON_ZERO
};
enum line_cap {
    CAP_BUTT,
    CAP_ROUND,
    CAP_SQUARE
};
enum line_join {
    JOIN_MITER,
    JOIN_ROUND,
    JOIN_BEVEL
};

/* Every number is finite. */
struct style {
    bool antialias;
    enum fill_rule fill_rule;
    enum line_cap cap;
    enum line_join join;
    double width, miter_limit;
    const double *dashes; /* on, off, on, ...: none negative, and not all zero */
    uint32_t dash_count;
    double dash_offset;
    struct matrix matrix;
    /* Derived from the fields above by style_update. */
    bool shifted_only;  /* the matrix moves by whole pixels, or not at all */
    struct point shift; /* by how much */
    bool hairline;      /* width 1 and no dashes */
    double most_scale;  /* the most that the matrix multiplies a length by */
    double least_scale; /* the least; 0 if it flattens the plane, and then nothing is drawn */
    double half_width;  /* of a stroke, which is a pixel wide at least unless anti-aliased */
};

/* Width 1, no anti-aliasing, no transform. */
void style_init(struct style *style);

/* Recomputes the derived fields. Call it after changing any other field. */
void style_update(struct style *style);
