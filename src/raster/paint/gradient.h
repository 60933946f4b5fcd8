/* Linear, radial and conic gradients, as shaders. The end colours carry on past the ends. */
#pragma once

#include "raster/matrix.h"
#include "raster/pen.h"

struct gradient_stop {
    float offset;   /* 0 to 1, never less than the stop before */
    uint32_t color; /* straight */
};

/* Coordinates are those of paths: pixel (x, y) has its centre at (x + 0.5, y + 0.5). */
struct gradient_spec {
    bool radial;
    struct vec from, to; /* linear: offsets 0 and 1; otherwise `from` is the centre */
    double radius;       /* radial: offset 1; more than 0 */
    struct matrix matrix;
    const struct gradient_stop *stops;
    uint32_t stop_count; /* 1 to 256 */
    bool conic;          /* and then not `radial` */
    double degrees;      /* conic: offset 0, clockwise from 3 o'clock; within +-10^9 */
};

/* How much memory, aligned to 8 bytes, a gradient takes. */
size_t gradient_size(const struct gradient_spec *spec);

/* Builds the shader in that memory. It holds no pointer to the spec and needs no finishing. It can
 * be fetched off the layer too, within +-65,536. */
const struct shader *gradient_init(void *memory, const struct gradient_spec *spec,
                                   enum simd_tier simd);
