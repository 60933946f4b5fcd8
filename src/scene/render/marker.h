/* Marks the damage of the ops in one band of rows. A small op is marked by its box. A large shape
 * may cover little of its box, so it marks its own pixels through the pen. When more marks would
 * save nothing, the marker marks the band's whole footprint and stops. */
#pragma once

#include "scene/commit/transaction.h"
#include "scene/record/op.h"

struct marker {
    struct damage *damage; /* NULL once it has stopped */
    const struct render_target *target;
    struct box band;
    bool frugal;          /* see struct damage_policy */
    int32_t large_area;   /* a shape with larger bounds marks its own pixels */
    int32_t count, apart; /* the ops so far, and those of the first few that met no earlier mark */
    int64_t area, review; /* of the ops' boxes so far; the area at which to ask whether to stop */
    struct box first_outline; /* the bounds of the first shape that marked its own pixels */
};

struct marker marker_start(struct render_target *target, struct box band, bool frugal);

/* Marks the band's whole footprint, and no op after that. */
void marker_stop(struct marker *marker);

/* The part of marker_add that is kept out of the drawing loops. */
struct damage *marker_mark(struct marker *marker, const struct op *op, struct box clip);

/* Call this before an op is drawn in `clip`. Returns the value for pen.damage. */
static inline struct damage *marker_add(struct marker *marker, const struct op *op, struct box clip)
{
    return marker->damage ? marker_mark(marker, op, clip) : NULL;
}
