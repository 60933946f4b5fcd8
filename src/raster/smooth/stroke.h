/* From the segments of a line to the outline of its stroke.
 *
 * The outline is the sum of a quadrilateral for each segment and a wedge for each join and cap, all
 * wound the same way, less the sides that they share. So under the non-zero rule it has no holes,
 * however the parts overlap. It is worked out before the transform, which therefore widens it. */
#pragma once

#include "raster/shape.h"
#include "raster/smooth/chords.h"
#include "raster/smooth/edges.h"

/* A straight line, or a nearly straight piece of a curve. Headings have length 1. */
struct segment {
    struct vec from, to;
    struct vec heading_from, heading_to;
    double length;
    bool curved;
};

struct stroke_style {
    double half_width, miter_limit;
    enum line_cap cap;
    enum line_join join;
};

/* One side of the outline, in pixels. Where it begins is settled last, by a cap or a join. */
struct stroke_side {
    struct vec first;
    bool begun;
};

/* Segments that are joined up: a subpath or a dash. */
struct stroke_run {
    bool begun;
    struct segment first, last;
    struct stroke_side sides[2];
};

/* The latest points of one side, which are handed over together. The first ends the last chain. */
struct stroke_chain {
    uint32_t count;
    struct vec points[EDGES_CHUNK + 1];
};

struct stroker {
    struct edge_builder *edges;
    const struct matrix *matrix;
    struct stroke_style style;
    double tolerance; /* how far the outline may stray, before the transform */
    struct chords round;
    struct extent view; /* in pixels; a point outside shows only through a miter */
    int64_t *steps;     /* counts down with each point of the outline */
    struct stroke_run run;
    struct stroke_run held; /* a subpath's first dash, which its last dash may join */
    double last_overlap;    /* how far back the latest join cut the inner side short */
    bool all_overlap;       /* whether one point may lie in the overlaps at all joins so far */
    struct stroke_chain chains[2];
};

/* Continues the run, or begins one. */
void stroke_segment(struct stroker *stroker, const struct segment *segment);

/* The same for an arc whose radius is more than half the width. */
void stroke_arc(struct stroker *stroker, const struct chord_arc *arc, double radius);

/* Ends the run with a cap. With `hold`, the cap at its start waits for stroke_end. */
void stroke_break(struct stroker *stroker, bool hold);

/* Ends the subpath. If it is closed, the current run is joined to the held run. `whole` says that
 * the current run is the entire subpath, and is then joined to its own start. */
void stroke_end(struct stroker *stroker, bool closed, bool whole);
