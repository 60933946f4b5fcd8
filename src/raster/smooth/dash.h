/* Cuts segments into dashes on their way to a stroker. */
#pragma once

#include "raster/smooth/stroke.h"

/* A dash's place is worked out from its number and never added up, so skipping the dashes that are
 * out of view does not move the others. */
struct dasher {
    struct stroker *stroker;
    const double *lengths;
    uint32_t length_count; /* 0 for a solid line */
    uint32_t count;        /* dashes and gaps in a round of the pattern: an even number */
    double period, offset;
    double travelled; /* along the subpath, to the start of the next segment */
    double round;     /* the current dash or gap: which round of the pattern it is in, */
    uint32_t index;   /* which one of that round it is, */
    double end;       /* and where in the round it ends */
    bool first;       /* it is a dash that the subpath began with */
};

/* The pattern starts `lead` before each subpath. */
void dash_init(struct dasher *dasher, struct stroker *stroker, const struct style *style,
               double lead);
void dash_segment(struct dasher *dasher, const struct segment *segment);
void dash_end(struct dasher *dasher, bool closed);
