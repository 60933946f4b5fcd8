/* LANES numbers at a time, in the compiler's own vectors. Each lane is rounded just as a lone float
 * would be, so the tiers agree. They are passed by pointer, as they may be wider than a register.
 */
#pragma once

#include <stdint.h>

typedef float reals __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t wholes __attribute__((vector_size(LANES * sizeof(int32_t))));

#define REALS_ABS(a) ((reals)((wholes)(a)&0x7fffffff))
#define REALS_AT_LEAST_0(a) ((reals)((wholes)(a) & ((a) > 0)))
