/* Boxes, rounded boxes and ellipses whose sides run along the layer's. Clips and shadows have short
 * cuts for them. */
#pragma once

#include "raster/shape.h"

/* In the layer's coordinates. The corners are quarters of an ellipse with those radii. */
struct upright_box {
    struct vec low, high, radii;
};

/* Each returns false if the matrix slants the box, or if the shape is not a fill of that form. */
bool upright_box_of(struct box box, struct vec radii, const struct matrix *matrix,
                    struct upright_box *upright);
bool upright_box_of_shape(const struct shape *shape, const struct style *style,
                          struct upright_box *upright);

/* The pixels that it touches, within +-2^29, and whether it covers all of them whole. */
struct box upright_box_bounds(const struct upright_box *upright);
bool upright_box_is_plain(const struct upright_box *upright);

/* Narrows `box` to columns that lie at least a pixel inside, in every one of its rows. */
struct box upright_box_interior(const struct upright_box *upright, struct box box);
