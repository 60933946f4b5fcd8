/* The shadow of an upright box with rounded corners, or of a circle, worked out with no blur pass.
 * It is the box's anti-aliased coverage under the Gaussian of gaussian.h. */
#pragma once

#include "raster/paint/gaussian.h"
#include "raster/pen.h"
#include "raster/smooth/vec.h"

enum {
    BOX_SHADOW_RADIUS_MOST = 8192
};

/* Coordinates are those of paths: pixel (0, 0) is the square from there to (1, 1). */
struct box_shadow_spec {
    struct extent box; /* where the shadow falls, within +-2^28; it may be empty */
    double radius;     /* 0 to BOX_SHADOW_RADIUS_MOST; cut to half of the shorter side */
    double sigma;      /* 0 to GAUSSIAN_SIGMA_MOST */
};

struct box_shadow;

/* A box around every pixel that the shadow can change. */
struct box box_shadow_bounds(const struct box_shadow_spec *spec);

/* Roughly how many nanoseconds it takes to prepare and draw. `visible` is the bounds, clipped. */
uint64_t box_shadow_cost(const struct box_shadow_spec *spec, struct box visible);

/* How much memory, aligned to 8 bytes, a shadow takes. It grows with the radius and with sigma, but
 * not with the box. */
size_t box_shadow_size(const struct box_shadow_spec *spec);

/* Prepares the shadow in that memory. It holds no pointer to the spec and needs no finishing. */
const struct box_shadow *box_shadow_init(void *memory, const struct box_shadow_spec *spec);

/* Paints the shadow, and marks its bounds within the clip. The pen's paint blends one colour. It
 * uses the workspace's `row` and `scratch`, and needs no more than WORKSPACE_SCRATCH. Several
 * threads may draw one shadow at once, and the pixels do not depend on the clip. */
void box_shadow_draw(const struct pen *pen, const struct box_shadow *shadow);
