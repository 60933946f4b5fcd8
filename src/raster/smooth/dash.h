/* Cuts segments into dashes on their way to a stroker. */
#pragma once

#include "raster/smooth/stroke.h"

/* A dash's position is computed from its number, not by adding up lengths, so skipping the dashes
 * that are out of view does not move the others. */
struct dasher {
    struct stroker *stroker;
    const double *lengths;
    uint32_t length_count; /* 0 for a solid line */
    uint32_t count;        /* dashes and gaps in one cycle of the pattern; even */
    double period, offset;
    double travelled; /* along the subpath, to the start of the next segment */
    double cycle;     /* the cycle that the current dash or gap is in */
    uint32_t index;   /* its index in that cycle */
    double end;       /* where it ends, from the start of the cycle */
    bool first;       /* it is the dash that the subpath began with */
};

/* The pattern starts `lead` before each subpath. */
void dash_init(struct dasher *dasher, struct stroker *stroker, const struct style *style,
               double lead);
void dash_segment(struct dasher *dasher, const struct segment *segment);
void dash_end(struct dasher *dasher, bool closed);
