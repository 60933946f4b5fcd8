/* Any shape in any style, behind four calls. They pick the exact or the smooth rasteriser. A shape
 * drawn in parts, under several clips, gives the same pixels as drawn whole. */
#pragma once

#include "base/arena.h"
#include "raster/matrix.h"
#include "raster/pen.h"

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

/* These take 1, 1, 3 and 0 points. A path starts with PATH_MOVE. */
enum path_verb {
    PATH_MOVE,
    PATH_LINE,
    PATH_CUBIC,
    PATH_CLOSE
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
void style_update(struct style *style);

enum shape_kind {
    SHAPE_PIXELS,          /* list */
    SHAPE_LINE,            /* line */
    SHAPE_SHADED_LINE,     /* shaded, with two points */
    SHAPE_POLYLINE,        /* list */
    SHAPE_POLYGON,         /* list */
    SHAPE_SHADED_TRIANGLE, /* shaded */
    SHAPE_RECT,            /* rect */
    SHAPE_ELLIPSE,         /* ellipse; a circle when the radii are equal */
    SHAPE_ARC,             /* arc; a pie when filled */
    SHAPE_PATH,            /* path */
};

struct shaded_points {
    struct point points[3];
    uint32_t colors[3]; /* straight */
};

struct path {
    const uint8_t *verbs;
    const struct vec *points;
    uint32_t verb_count, point_count;
};

/* Degrees run clockwise on the screen from 3 o'clock. The arc goes from `from` to `to`, so it runs
 * anticlockwise if `to` is the smaller. */
struct arc {
    int32_t cx, cy, radius;
    double from, to;
};

/* Numbers are within the protocol's limits. What a shape points to outlives it. */
struct shape {
    uint8_t kind; /* enum shape_kind */
    bool fill;
    union {
        struct {
            struct point from, to;
        } line;
        struct {
            int32_t x, y, width, height, radius;
        } rect;
        struct {
            int32_t cx, cy, rx, ry;
        } ellipse;
        struct {
            const struct point *points;
            uint32_t count;
        } list;
        const struct shaded_points *shaded;
        const struct arc *arc;
        const struct path *path;
    };
};

/* A box around every pixel that the shape can change, within +-2^29. No allocation, and one quick
 * pass over the points at most. */
struct box shape_bounds(const struct shape *shape, const struct style *style);

/* Roughly how many nanoseconds preparing and drawing take, erring high and never by orders of
 * magnitude low. `visible` is the shape's bounds, cut to the clip. */
uint64_t shape_cost(const struct shape *shape, const struct style *style, struct box visible);

/* What shape_prepare works out once for all the parts that a shape is drawn in. */
struct prepared {
    const void *data; /* in the arena; NULL for the many shapes that need nothing */
    size_t scratch;   /* what each workspace that draws it must have reserved */
};

/* Does all that can fail: flattening, stroking, dashing. Later clips lie within `visible`. */
bool shape_prepare(const struct shape *shape, const struct style *style, struct box visible,
                   struct arena *arena, struct prepared *prepared, struct fault *fault);

/* Several threads may draw one shape at once, under clips that do not overlap. Shaded shapes bring
 * their own colours, unless the paint is `replace`. */
void shape_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                const void *prepared_data);
