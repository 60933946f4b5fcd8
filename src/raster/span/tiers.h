/* The kernels of each tier. Callers get them from span_kernels_for. */
#pragma once

#include "raster/span/span.h"

extern const struct span_kernels span_portable, span_sse2, span_avx2, span_neon;
