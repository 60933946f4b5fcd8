/* FLOAT_LANES numbers at a time, in the compiler's own vectors. Each lane is rounded just as a lone
 * float would be, so the tiers agree. */
#pragma once

#include <stdint.h>
#include <string.h>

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

static inline int_lanes ints_load(const int32_t *from)
{
    int_lanes values;
    memcpy(&values, from, sizeof values);
    return values;
}

static inline void ints_store(int32_t *to, int_lanes values)
{
    memcpy(to, &values, sizeof values);
}

static inline float_lanes to_floats(int_lanes values)
{
    return __builtin_convertvector(values, float_lanes);
}

static inline int_lanes to_ints(float_lanes values)
{
    return __builtin_convertvector(values, int_lanes);
}

static inline int_lanes ints_at_least_0(int_lanes values)
{
    return values & ~(values >> 31);
}

static inline int_lanes lane_numbers(void)
{
    return ints_load((const int32_t[]){0, 1, 2, 3, 4, 5, 6, 7});
}
