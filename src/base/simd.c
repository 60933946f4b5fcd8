#include "base/simd.h"

#include <string.h>
#include <sys/auxv.h>

const char *simd_name(enum simd_tier tier)
{
    static const char *const names[SIMD_TIER_COUNT] = {"none", "sse2", "avx2", "neon"};
    return names[tier];
}

bool simd_is_usable(enum simd_tier tier)
{
#if HAVE_SSE2
    if (tier == SIMD_SSE2)
        return __builtin_cpu_supports("sse2");
#endif
#if HAVE_AVX2
    if (tier == SIMD_AVX2)
        return __builtin_cpu_supports("avx2");
#endif
#if HAVE_NEON && defined(__aarch64__)
    if (tier == SIMD_NEON)
        return true;
#elif HAVE_NEON
    enum {
        HWCAP_BIT_NEON = 1 << 12
    };
    if (tier == SIMD_NEON)
        return getauxval(AT_HWCAP) & HWCAP_BIT_NEON;
#endif
    return tier == SIMD_NONE;
}

bool simd_choose(const char *name, enum simd_tier *tier, struct fault *fault)
{
    bool forced = name && *name;
    for (int candidate = SIMD_TIER_COUNT - 1; candidate >= 0; candidate--) {
        if (forced && strcmp(name, simd_name(candidate)) != 0)
            continue;
        if (simd_is_usable(candidate)) {
            *tier = candidate;
            return true;
        }
        if (forced)
            return fault_set(fault, FAULT_UNSUPPORTED, "this CPU or build has no %s", name);
    }
    return fault_set(fault, FAULT_INVALID, "'%s' is not one of none, sse2, avx2, neon", name);
}
