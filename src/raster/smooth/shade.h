/* The colours of a line or triangle that has one at each vertex. */
#pragma once

#include "raster/shape.h"

/* Inside a filled triangle a pixel mixes all three colours. Any other pixel takes the colour of the
 * nearest point on a side. */
struct shade {
    struct shader shader;
    struct matrix to_shape;   /* from the layer to where the points are */
    struct matrix to_weights; /* from there to the weights of the second and third colours */
    bool has_inside;
    int count;
    struct vec points[3];
    double per_square_length[3]; /* of the side from each point to the next */
    uint32_t colors[3];
};

/* False if the matrix flattens the plane. */
bool shade_init(struct shade *shade, const struct shape *shape, const struct matrix *matrix);
