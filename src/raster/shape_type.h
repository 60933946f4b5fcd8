/* The table entry that describes one kind of shape. The rest of src/raster never tests a kind.
 *
 * To add a shape:
 *  1. In shape.h, add a line to SHAPE_KINDS, and a member to struct shape if none fits.
 *  2. In a new file in shapes/, define the struct shape_type that the line names. shapes/arc.c is
 *     a short example.
 *  3. Add that file to shapes/meson.build. */
#pragma once

#include "base/arena.h"
#include "raster/pen.h"
#include "raster/style.h"

struct round_arc;
struct round_box;
struct shape;
struct tally;
struct tracer;

enum shape_filling {
    FILLED_ON_REQUEST, /* if the shape's `fill` is set; otherwise its outline is stroked */
    FILLED_NEVER,      /* a line, which has no inside */
    FILLED_ALWAYS,
};

/* When all of a shape's edges lie between pixels. Anti-aliasing then changes nothing, so the exact
 * rasteriser draws the shape either way. It is data, so that shape_is_exact makes no call. */
enum shape_alignment {
    ALIGNED_NEVER,
    ALIGNED_ALWAYS,
    ALIGNED_UNLESS_ROUNDED, /* for a shape that uses `rect`: when it has no radius */
};

/* Starts the initialiser of a struct shape_type, so that an entry does not compile without the
 * three functions that every shape needs. */
#define SHAPE_REQUIRED(bounds_function, tally_function, trace_function) \
    .bounds = (bounds_function), .tally = (tally_function), .trace = (trace_function)

struct shape_type {
    /* Required. These are enough to draw a shape in every style, with the smooth rasteriser. */

    /* Implements shape_bounds, with a function from shape_bounds.h. */
    struct box (*bounds)(const struct shape *shape, const struct style *style);
    /* Measures the outline for shape_cost, with the functions of shape_cost.h. */
    void (*tally)(struct tally *tally, const struct shape *shape);
    /* Gives the outline to the smooth rasteriser, with smooth/trace.h and smooth/outline.h. */
    void (*trace)(struct tracer *tracer, const struct shape *shape);

    /* Properties. Each is 0 or NULL for a shape that it does not apply to. */

    enum shape_filling filling;
    bool uses_fill_rule; /* its outline can cross itself */
    bool has_curves;     /* its outline can have curves, which cost more to dash */
    /* How many colours of `shaded` it is painted with, instead of the pen's colour. */
    uint8_t vertex_colors;
    /* Implements shape_copy_data. A shape that holds a pointer must have it. */
    bool (*copy_data)(struct shape *shape, struct arena *arena, struct fault *fault);
    /* For a shape with any number of points. The count sizes the exact rasteriser's scratch memory
     * and the smooth rasteriser's work limit. */
    uint32_t (*count_points)(const struct shape *shape);
    /* Whether the shape draws nothing at all. `trace` is then not called. */
    bool (*is_empty)(const struct shape *shape);

    /* The exact rasteriser. A shape without draw_exact always goes to the smooth one. */

    /* Draws a fill or a hairline in whole pixels, moved by the style's `shift`. */
    void (*draw_exact)(const struct pen *pen, const struct shape *shape, const struct style *style);
    enum shape_alignment alignment; /* ALIGNED_NEVER if there is no draw_exact */

    /* Optional fast paths. */

    /* Lets shape_cost skip `tally`, and assume that this many edges each cross the whole visible
     * box. Returns 0 if the outline must be measured. It is called only if the style is
     * `shifted_only`. `exact` is the result of shape_is_exact. */
    uint32_t (*estimate_edges)(const struct shape *shape, const struct style *style, bool exact,
                               int32_t visible_width);
    /* Whether the shape covers a polygon of 1 to EDGES_CORNERS corners. If so it is not traced:
     * find_corners stores the corners, before the transform, and returns their number. */
    bool (*is_small_polygon)(const struct shape *shape, const struct style *style);
    uint32_t (*find_corners)(const struct shape *shape, const struct style *style,
                             struct vec *corners);
    /* Describes the shape, before the transform, as a rounded box and perhaps a second one that is
     * cut out of it. Returns how many boxes it stored, or 0 if the shape is not of that form. */
    int (*find_round_boxes)(const struct shape *shape, const struct style *style,
                            struct round_box *boxes);
    /* The same for a stroked arc with round caps. Returns whether the shape is one. */
    bool (*find_round_arc)(const struct shape *shape, const struct style *style,
                           struct round_arc *arc);
};
