/* FLOAT_LANES numbers at a time, in the compiler's own vectors. Each lane is rounded just as a lone
 * float would be, so the tiers agree. */
#pragma once

#include <stdint.h>

#ifndef FLOAT_LANES
#define FLOAT_LANES LANES
#endif

typedef float float_lanes __attribute__((vector_size(FLOAT_LANES * sizeof(float))));
typedef int32_t int_lanes __attribute__((vector_size(FLOAT_LANES * sizeof(int32_t))));

static inline float_lanes lanes_abs(float_lanes a)
{
    return (float_lanes)((int_lanes)a & 0x7fffffff);
}

static inline float_lanes lanes_at_least_0(float_lanes a)
{
    return (float_lanes)((int_lanes)a & ~((int_lanes)a >> 31));
}
