/* The sweep in plain C, a pixel at a time. It defines what every vector tier must give. */
#include "raster/color.h"
#include "raster/smooth/sweep.h"

#define SWEEP_TIER sweep_portable

enum {
    LANES = 1
};
typedef uint32_t total, cover, solid_color;

#include "raster/smooth/sweep_lanes.h"

static inline total total_zero(void)
{
    return 0;
}

static inline uint32_t total_value(total sum)
{
    return sum;
}

static inline cover cover_read(int32_t *cells, total *sum, int fold)
{
    *sum += (uint32_t)*cells;
    *cells = 0;
    return sweep_coverage(*sum, fold);
}

static inline cover cover_of(const int_lanes *levels)
{
    return (*levels)[0];
}

static inline void cover_store(uint8_t *bytes, cover coverage)
{
    *bytes = (uint8_t)coverage;
}

static inline solid_color solid_color_of(uint32_t color)
{
    return color;
}

static inline void solid_blend(const solid_color *color, uint32_t *to, cover coverage, bool opaque)
{
    if (opaque && coverage == 255)
        *to = *color;
    else if (coverage)
        *to = color_over(color_scale(*color, coverage), *to);
}

static inline void solid_fill(const solid_color *color, uint32_t *to)
{
    *to = *color;
}

#include "raster/smooth/sweep_kernels.h"
