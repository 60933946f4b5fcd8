/* REAL_LANES numbers at a time, in the compiler's own vectors. Each lane is rounded just as a lone
 * float would be, so the tiers agree. */
#pragma once

#include <stdint.h>

#ifndef REAL_LANES
#define REAL_LANES LANES
#endif

typedef float reals __attribute__((vector_size(REAL_LANES * sizeof(float))));
typedef int32_t wholes __attribute__((vector_size(REAL_LANES * sizeof(int32_t))));

static inline reals reals_abs(reals a)
{
    return (reals)((wholes)a & 0x7fffffff);
}

static inline reals reals_at_least_0(reals a)
{
    return (reals)((wholes)a & ~((wholes)a >> 31));
}
