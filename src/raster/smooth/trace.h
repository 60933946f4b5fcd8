/* Follows lines and curves, and turns their inside or their stroke into edges. */
#pragma once

#include "raster/smooth/dash.h"

/* How far, in pixels, a chord may stray from its curve. Fills use the fine tolerance unless the
 * shape sets the tracer's own; strokes always use the other. */
#define TRACE_TOLERANCE (1.0 / 64)
#define TRACE_FINE_TOLERANCE (TRACE_TOLERANCE / 4)

struct tracer {
    struct edge_builder *edges;
    const struct style *style;
    struct extent view;
    double tolerance; /* in pixels for a fill; before the transform for a stroke */
    int64_t steps;    /* the work that is still allowed; tracing stops at 0 */
    bool stroking;
    struct vec start, at; /* of the subpath, before the transform */
    bool drawn, moved;    /* whether the subpath has any line or curve, and any with a length */
    struct stroker stroker;
    struct dasher dasher;
};

/* Starts a tracer that fills its outline. */
void trace_init(struct tracer *tracer, struct edge_builder *edges, const struct style *style,
                struct box visible, int64_t steps);

/* Makes the tracer stroke instead of fill. It uses the style's dashes, whose pattern starts `lead`
 * before each subpath. */
void trace_use_stroke(struct tracer *tracer, struct stroke_style stroke, double lead);

void trace_move(struct tracer *tracer, struct vec to);
void trace_line(struct tracer *tracer, struct vec to);
void trace_cubic(struct tracer *tracer, const struct vec points[3]);

/* The cosine and sine of an angle. Right angles come out exact. */
struct vec direction_of(double degrees);

/* Part of an upright ellipse, joined to the subpath by a line unless `move` starts a new one. */
void trace_arc(struct tracer *tracer, struct vec centre, struct vec radii, double from_degrees,
               double sweep_degrees, bool move);
void trace_close(struct tracer *tracer);
void trace_end(struct tracer *tracer);

static inline bool trace_has_stopped(const struct tracer *tracer)
{
    return tracer->steps <= 0 || tracer->edges->failed;
}
