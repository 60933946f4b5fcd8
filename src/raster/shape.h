/* Any shape in any style. The functions here choose between the exact rasteriser (docs/pixels.md)
 * and the smooth one (docs/smooth.md). A shape that is drawn in parts, under several clips, gives
 * the same pixels as when it is drawn whole. */
#pragma once

#include "raster/shape_type.h"

/* Every kind of shape, with the struct shape_type in shapes/ that implements it. The enum and the
 * table shape_types are both made from this list. Its order has no meaning. A comment names the
 * member of struct shape that the kind uses. */
#define SHAPE_KINDS(KIND)                                                                     \
    KIND(SHAPE_PIXELS, pixels_type)                   /* list */                              \
    KIND(SHAPE_LINE, line_type)                       /* line */                              \
    KIND(SHAPE_SHADED_LINE, shaded_line_type)         /* shaded, with two points */           \
    KIND(SHAPE_POLYLINE, polyline_type)               /* list */                              \
    KIND(SHAPE_POLYGON, polygon_type)                 /* list */                              \
    KIND(SHAPE_SHADED_TRIANGLE, shaded_triangle_type) /* shaded */                            \
    KIND(SHAPE_RECT, rect_type)                       /* rect */                              \
    KIND(SHAPE_ELLIPSE, ellipse_type)                 /* ellipse; a circle if rx equals ry */ \
    KIND(SHAPE_ARC, arc_type)                         /* arc; a pie when filled */            \
    KIND(SHAPE_PATH, path_type)                       /* path */

#define SHAPE_ENUMERATOR(kind, type) kind,
enum shape_kind {
    SHAPE_KINDS(SHAPE_ENUMERATOR) SHAPE_KIND_COUNT
};
#undef SHAPE_ENUMERATOR

extern const struct shape_type *const shape_types[SHAPE_KIND_COUNT];

struct shaded_points {
    struct point points[3];
    uint32_t colors[3]; /* with straight alpha, not premultiplied */
};

/* These take 1, 1, 3 and 0 points. A path starts with PATH_MOVE. */
enum path_verb {
    PATH_MOVE,
    PATH_LINE,
    PATH_CUBIC,
    PATH_CLOSE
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

/* Numbers are within the protocol's limits. The data that a shape points to must outlive it. */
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

static inline const struct shape_type *shape_type_of(const struct shape *shape)
{
    return shape_types[shape->kind];
}

/* Whether the shape is filled rather than stroked. Some kinds ignore `fill`. */
static inline bool shape_is_filled(const struct shape *shape)
{
    enum shape_filling filling = shape_type_of(shape)->filling;
    return shape->fill ? filling != FILLED_NEVER : filling == FILLED_ALWAYS;
}

/* Whether the exact rasteriser draws the shape. If not, the smooth one does. */
static inline bool shape_is_exact(const struct shape *shape, const struct style *style)
{
    const struct shape_type *type = shape_type_of(shape);
    if (!style->shifted_only || !(style->hairline || shape_is_filled(shape)))
        return false;
    if (!style->antialias)
        return type->draw_exact != NULL;
    return type->alignment != ALIGNED_NEVER &&
           (type->alignment == ALIGNED_ALWAYS || shape->rect.radius <= 0);
}

/* A box around every pixel that the shape can change, within +-2^29. It allocates nothing, and
 * makes at most one quick pass over the points. */
static inline struct box shape_bounds(const struct shape *shape, const struct style *style)
{
    return shape_type_of(shape)->bounds(shape, style);
}

/* Roughly how many nanoseconds it takes to prepare and draw the shape. The estimate tends to be
 * high, and is never orders of magnitude too low. `visible` is the shape's bounds, clipped. */
uint64_t shape_cost(const struct shape *shape, const struct style *style, struct box visible);

/* Copies the data that the shape points to into the arena, and points the shape at the copy. */
bool shape_copy_data(struct shape *shape, struct arena *arena, struct fault *fault);

/* What shape_prepare works out once for all the parts that a shape is drawn in. */
struct prepared {
    const void *data; /* in the arena; NULL for the many shapes that need nothing */
    size_t scratch;   /* the bytes that each workspace must reserve before it draws the shape */
};

/* Does all the work that can fail: flattening, stroking and dashing. The clips that the shape is
 * later drawn under must lie within `visible`. */
bool shape_prepare(const struct shape *shape, const struct style *style, struct box visible,
                   struct arena *arena, struct prepared *prepared, struct fault *fault);

/* Several threads may draw one shape at once, under clips that do not overlap. Shaded shapes bring
 * their own colours, unless the paint is `replace`. */
void shape_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                const void *prepared_data);
