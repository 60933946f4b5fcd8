/* Which vector instructions to use. HAVE_SSE2, HAVE_AVX2 and HAVE_NEON (0 or 1) say which tiers
 * this build holds. */
#pragma once

#include "base/fault.h"

enum simd_tier {
    SIMD_NONE,
    SIMD_SSE2,
    SIMD_AVX2,
    SIMD_NEON,
    SIMD_TIER_COUNT
};

const char *simd_name(enum simd_tier tier);

/* Whether the tier is in this build and this CPU runs it. */
bool simd_is_usable(enum simd_tier tier);

/* The tier of that name, or the best usable one for NULL or "". */
bool simd_choose(const char *name, enum simd_tier *tier, struct fault *fault);
