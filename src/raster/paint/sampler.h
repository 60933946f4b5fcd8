/* The inner loops that look colours up, in a picture or in a gradient's table, and interpolate
 * between them. Weights are in 256ths. Every tier gives the same result. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/simd.h"

enum {
    SAMPLER_RUN = 64,  /* the most pixels in a call of `slant` */
    SAMPLER_SLACK = 8, /* words that a kernel may read, and ignore, past those that it needs */
};

/* A run of pixels in a gradient. Pixel i lies `along + (first + i) * step` cells along the table.
 * In a radial gradient it also lies off to the side, and its place is the distance from 0. */
struct ramp {
    /* One colour for below 0, one for each cell and one for beyond, with slack on both sides. */
    const uint32_t *table;
    int32_t cells;
    float first; /* a whole number, or a whole number and a half */
    float along, step, aside_squared;
    bool radial;
};

/* A run of pixels in a conic gradient. Pixel i is at (u, v) + (first + i) * (u_step, v_step). Its
 * place in the table, which is a ramp's, is the angle from the u axis towards the v axis. */
struct fan {
    const uint32_t *table;
    int32_t cells;
    float first, u, v, u_step, v_step;
};

/* A straight run through a picture of words, which is at least 2 by 2. Pixel i takes the texel at
 * (u + i * u_step, v + i * v_step), in 16.16, mixed with those right of it and below it. Past the
 * picture's edges its outer texels repeat. */
struct slant {
    const uint32_t *texels;
    int32_t stride, width, height;
    int32_t u, v, u_step, v_step;
    uint32_t alpha; /* bits to set in every result */
};

struct sampler_kernels {
    /* to = a + (b - a) * weight / 256, channel by channel; `alpha` is then set in each */
    void (*mix)(uint32_t *to, int32_t count, const uint32_t *a, const uint32_t *b, uint32_t weight,
                uint32_t alpha);
    /* The same with a weight for each pixel, and no `alpha`. `to` may be `a`. */
    void (*mix_each)(uint32_t *to, int32_t count, const uint32_t *a, const uint32_t *b,
                     const uint32_t *weights);
    /* The texel at each position, in 256ths, mixed with the next one. Neighbouring positions are
     * under 1.5 texels apart, and the row has slack after its last texel. */
    void (*stretch)(uint32_t *to, int32_t count, const uint32_t *row, const uint32_t *positions);
    /* `to` has room for SAMPLER_RUN pixels, whatever the count. */
    void (*slant)(uint32_t *to, int32_t count, const struct slant *slant);
    void (*ramp)(uint32_t *to, int32_t count, const struct ramp *ramp);
    void (*fan)(uint32_t *to, int32_t count, const struct fan *fan);
    /* The pixels in the opposite order. The two runs do not overlap. */
    void (*reverse)(uint32_t *to, int32_t count, const uint32_t *from);
};

extern const struct sampler_kernels sampler_portable, sampler_sse2, sampler_avx2, sampler_neon;

const struct sampler_kernels *sampler_for(enum simd_tier tier);

/* What `mix` does to one pixel. The weight may be 256. */
static inline uint32_t color_mix(uint32_t a, uint32_t b, uint32_t weight)
{
    const uint32_t pair = 0x00ff00ff, half = 0x00800080, rest = 256 - weight;
    uint32_t rb = (a & pair) * rest + (b & pair) * weight + half;
    uint32_t ag = (a >> 8 & pair) * rest + (b >> 8 & pair) * weight + half;
    return (ag & ~pair) | (rb >> 8 & pair);
}
