/* The kernels, written once for vectors of any width. A tier's file defines SAMPLER_TIER and LANES,
 * includes this one, and implements the functions that are declared first. */
#pragma once

#include <string.h>

#include "raster/paint/sampler.h"

#define SAMPLER_INLINE static inline __attribute__((always_inline))

typedef uint32_t words __attribute__((vector_size(LANES * 4)));
typedef int32_t ints __attribute__((vector_size(LANES * 4)));
typedef float floats __attribute__((vector_size(LANES * 4)));

/* A texel for each lane, and the texel that follows it in memory. */
struct pairs {
    words first, second;
};

SAMPLER_INLINE struct pairs pairs_at(const uint32_t *texels, const uint32_t *offsets);
SAMPLER_INLINE struct pairs pairs_along(const uint32_t *row, const uint32_t *positions);
SAMPLER_INLINE words words_mix(words a, words b, words weights);
SAMPLER_INLINE ints ints_clamp(ints values, int32_t low, int32_t high);
SAMPLER_INLINE floats floats_clamp(floats values, float high); /* from 0; none is NaN */
SAMPLER_INLINE floats floats_root(floats values);

#ifdef SAMPLER_HAS_TABLE_NEAR
/* The entries of a table at indexes that change by under 1.5 from lane to lane. */
SAMPLER_INLINE words table_near(const uint32_t *table, words indexes);
#endif

SAMPLER_INLINE words words_load(const uint32_t *from)
{
    words loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

SAMPLER_INLINE void words_store(uint32_t *to, words values)
{
    memcpy(to, &values, sizeof values);
}

SAMPLER_INLINE ints lane_numbers(void)
{
    return (ints)words_load((const uint32_t[]){0, 1, 2, 3, 4, 5, 6, 7});
}

/* A `pairs_along` for a tier that has no quicker way. */
SAMPLER_INLINE struct pairs pairs_one_by_one(const uint32_t *row, const uint32_t *positions)
{
    uint32_t offsets[LANES];
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
        offsets[i] = positions[i] >> 8;
    return pairs_at(row, offsets);
}

static void mix(uint32_t *to, int32_t count, const uint32_t *a, const uint32_t *b, uint32_t weight,
                uint32_t alpha)
{
    int32_t i = 0;
    for (; i + LANES <= count; i += LANES)
        words_store(to + i,
                    words_mix(words_load(a + i), words_load(b + i), (words){0} + weight) | alpha);
    for (; i < count; i++)
        to[i] = color_mix(a[i], b[i], weight) | alpha;
}

static void mix_each(uint32_t *to, int32_t count, const uint32_t *a, const uint32_t *b,
                     const uint32_t *weights)
{
    int32_t i = 0;
    for (; i + LANES <= count; i += LANES)
        words_store(to + i,
                    words_mix(words_load(a + i), words_load(b + i), words_load(weights + i)));
    for (; i < count; i++)
        to[i] = color_mix(a[i], b[i], weights[i]);
}

static void stretch(uint32_t *to, int32_t count, const uint32_t *row, const uint32_t *positions)
{
    int32_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        struct pairs texels = pairs_along(row, positions + i);
        words_store(to + i,
                    words_mix(texels.first, texels.second, words_load(positions + i) & 255));
    }
    for (; i < count; i++)
        to[i] = color_mix(row[positions[i] >> 8], row[(positions[i] >> 8) + 1], positions[i] & 255);
}

/* The texel that a position starts in, and the weight of the next. At the far edge that is the last
 * texel but one and a weight of 256, so the next can always be read. */
SAMPLER_INLINE ints texel_of(ints positions, int32_t size, uint32_t *weights)
{
    ints inside = ints_clamp(positions >> 8, 0, (size - 1) * 256);
    ints texels = ints_clamp(inside >> 8, 0, size - 2);
    words_store(weights, (words)(inside - texels * 256));
    return texels;
}

/* It works in two passes, since offsets are quicker to take from memory than from a vector. */
static void slant(uint32_t *to, int32_t count, const struct slant *given)
{
    const struct slant run = *given;
    uint32_t offsets[SAMPLER_RUN], across[SAMPLER_RUN], down[SAMPLER_RUN];
    ints u = run.u + lane_numbers() * run.u_step, v = run.v + lane_numbers() * run.v_step;
    for (int32_t i = 0; i < count; i += LANES, u += LANES * run.u_step, v += LANES * run.v_step)
        words_store(offsets + i, (words)(texel_of(v, run.height, down + i) * run.stride +
                                         texel_of(u, run.width, across + i)));
    for (int32_t i = 0; i < count; i += LANES) {
        struct pairs upper = pairs_at(run.texels, offsets + i);
        struct pairs lower = pairs_at(run.texels + run.stride, offsets + i);
        words weights = words_load(across + i);
        words_store(to + i,
                    words_mix(words_mix(upper.first, upper.second, weights),
                              words_mix(lower.first, lower.second, weights), words_load(down + i)) |
                        run.alpha);
    }
}

SAMPLER_INLINE words ramp_cells(const struct ramp *run, int32_t i, bool radial)
{
    floats columns = __builtin_convertvector(i + lane_numbers(), floats) + run->first;
    floats place = columns * run->step + run->along;
    if (radial)
        place = floats_root(place * place + run->aside_squared);
    return (words) __builtin_convertvector(floats_clamp(place + 1, (float)(run->cells + 1)), ints);
}

SAMPLER_INLINE void look_up(uint32_t *to, int32_t count, const uint32_t *table,
                            const uint32_t *cells)
{
#pragma GCC unroll 8
    for (int32_t i = 0; i < count; i++)
        to[i] = table[cells[i]];
}

SAMPLER_INLINE void ramp_run(uint32_t *to, int32_t count, const struct ramp *run, bool radial)
{
    int32_t done = 0;
#ifdef SAMPLER_HAS_TABLE_NEAR
    for (; run->step * run->step <= 2 && done + LANES <= count; done += LANES, to += LANES)
        words_store(to, table_near(run->table, ramp_cells(run, done, radial)));
#endif
    for (; done < count; done += SAMPLER_RUN, to += SAMPLER_RUN) {
        int32_t left = count - done < SAMPLER_RUN ? count - done : SAMPLER_RUN;
        uint32_t cells[SAMPLER_RUN];
        for (int32_t i = 0; i < left; i += LANES)
            words_store(cells + i, ramp_cells(run, done + i, radial));
        look_up(to, left, run->table, cells);
    }
}

static void ramp(uint32_t *to, int32_t count, const struct ramp *given)
{
    const struct ramp run = *given;
    if (run.radial)
        ramp_run(to, count, &run, true);
    else
        ramp_run(to, count, &run, false);
}

/* `whole - part` in the lanes where `test` is negative, and `part` in the others. */
SAMPLER_INLINE floats reflect(floats part, float whole, floats test)
{
    ints negative = (ints)test >> 31;
    return (floats)(((ints)(whole - part) & negative) | ((ints)part & ~negative));
}

/* The angle is measured from the diagonal of its quadrant, by a polynomial that is within 4e-7
 * turns of the arctangent. */
SAMPLER_INLINE words fan_cells(const struct fan *run, int32_t i)
{
    floats columns = __builtin_convertvector(i + lane_numbers(), floats) + run->first;
    floats u = columns * run->u_step + run->u, v = columns * run->v_step + run->v;
    floats across = (floats)((ints)u & INT32_MAX) + 1e-20F, down = (floats)((ints)v & INT32_MAX);
    floats t = (down - across) / (down + across), square = t * t;
    floats turns = (-0.00182472522F * square + 0.00826789632F) * square - 0.0184186538F;
    turns = ((turns * square + 0.0307542513F) * square - 0.0529298758F) * square + 0.159150883F;
    turns = reflect(reflect(turns * t + 0.125F, 0.5F, u), 1, v);
    return (words) __builtin_convertvector(turns * (float)run->cells + 1, ints);
}

static void fan(uint32_t *to, int32_t count, const struct fan *given)
{
    const struct fan run = *given;
    for (int32_t done = 0; done < count; done += SAMPLER_RUN, to += SAMPLER_RUN) {
        int32_t left = count - done < SAMPLER_RUN ? count - done : SAMPLER_RUN;
        uint32_t cells[SAMPLER_RUN];
        for (int32_t i = 0; i < left; i += LANES)
            words_store(cells + i, fan_cells(&run, done + i));
        look_up(to, left, run.table, cells);
    }
}

static void reverse(uint32_t *to, int32_t count, const uint32_t *from)
{
    int32_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        words forwards = words_load(from + count - LANES - i);
        uint32_t backwards[LANES];
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            backwards[lane] = forwards[LANES - 1 - lane];
        words_store(to + i, words_load(backwards));
    }
    for (; i < count; i++)
        to[i] = from[count - 1 - i];
}

const struct sampler_kernels SAMPLER_TIER = {mix, mix_each, stretch, slant, ramp, fan, reverse};
