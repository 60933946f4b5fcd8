#include "raster/paint/gradient_table.h"

#include <stdlib.h>

#include "raster/color.h"
#include "raster/smooth/vec.h"

enum {
    CELLS_LEAST = 16,
    LEVELS_A_CELL = 2, /* the most that a channel may change across a cell that is not UNEVEN */
};

/* Straight channels are interpolated and then multiplied by alpha, as in SVG. */
static inline uint32_t color_between(const struct gradient_stop *stops, double part)
{
    uint64_t weight = (uint32_t)(int32_t)(part * 2 * 65536 + 1) / 2;
    uint32_t mixed = 0;
    for (int shift = 0; shift < 16; shift += 8) {
        uint64_t sums = color_channel_pair(stops[0].color >> shift) * (65536 - weight) +
                        color_channel_pair(stops[1].color >> shift) * weight + 0x800000008000;
        mixed |= (uint32_t)((sums >> 16 & 0xff) | (sums >> 32 & 0xff0000)) << shift;
    }
    return mixed >= 0xff000000 ? mixed : color_premultiply(mixed);
}

uint32_t gradient_color(const struct gradient_stop *stops, uint32_t stop_count, double offset)
{
    uint32_t low = 0, high = stop_count - 1;
    if (offset < stops[low].offset)
        return color_premultiply(stops[low].color);
    if (!(offset < stops[high].offset))
        return color_premultiply(stops[high].color);
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (offset < stops[middle].offset)
            high = middle;
        else
            low = middle;
    }
    return color_between(&stops[low], (offset - stops[low].offset) /
                                          ((double)stops[high].offset - stops[low].offset));
}

/* A bound on how far any premultiplied channel moves between two stops. */
static int levels_between(const struct gradient_stop *stops)
{
    int change[4];
    for (int i = 0; i < 4; i++)
        change[i] =
            abs((int)(stops[0].color >> 8 * i & 255) - (int)(stops[1].color >> 8 * i & 255));
    return max32(max32(change[0], change[1]), change[2]) + change[3];
}

/* There are two cells for each level of a channel on the steepest ramp. */
int32_t gradient_table_cells(const struct gradient_spec *spec)
{
    double cells = CELLS_LEAST * spec->stop_count;
    for (uint32_t i = 0; i + 1 < spec->stop_count; i++) {
        double length = spec->stops[i + 1].offset - spec->stops[i].offset;
        int levels = levels_between(&spec->stops[i]);
        cells = fmax(cells, length > 0 ? 2 * levels / length : levels);
    }
    return (int32_t)fmin(cells, CELLS_MOST);
}

/* What color_between gives for `count` parts, `step` apart. Each channel is stepped in 9.23. */
static void fill_between(uint32_t *to, int32_t count, const struct gradient_stop *stops,
                         double part, double step)
{
    uint32_t sums[4], steps[4];
    for (int i = 0; i < 4; i++) {
        double from = stops[0].color >> 8 * i & 255,
               change = (stops[1].color >> 8 * i & 255) - from;
        sums[i] = (uint32_t)((from + change * part + 0.5) * 0x1p23);
        steps[i] = (uint32_t)(int32_t)(change * lesser(step, 1) * 0x1p23);
    }
    for (int32_t n = 0; n < count; n++) {
        uint32_t mixed = 0;
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            mixed |= sums[i] >> 23 << 8 * i;
            sums[i] += steps[i];
        }
        to[n] = mixed >= 0xff000000 ? mixed : color_premultiply(mixed);
    }
}

bool gradient_table_fill(uint32_t *table, int32_t cells, const struct gradient_spec *spec)
{
    const struct gradient_stop *stops = spec->stops;
    bool has_uneven = false;
    double cell = 1.0 / cells;
    /* Entry i has the colour at offset (i - 0.5) * cell. */
    int32_t entry = 0;
    for (; entry < (double)stops[0].offset * cells + 0.5; entry++)
        table[entry] = color_premultiply(stops[0].color);
    for (uint32_t i = 0; i + 1 < spec->stop_count; i++) {
        double from = stops[i].offset, to = stops[i + 1].offset;
        int32_t end = (int32_t)ceil(to * cells + 0.5);
        if (entry < end)
            fill_between(table + entry, end - entry, &stops[i],
                         clamp(((entry - 0.5) * cell - from) / (to - from), 0, 1),
                         cell / (to - from));
        entry = end;
    }
    for (; entry < cells + 2; entry++)
        table[entry] = color_premultiply(stops[spec->stop_count - 1].color);

    const double slack = 0.01; /* of a cell: more than the error of a position in a float */
    for (uint32_t i = 0; i + 1 < spec->stop_count; i++) {
        double from = (double)stops[i].offset * cells, to = (double)stops[i + 1].offset * cells;
        if (levels_between(&stops[i]) <= LEVELS_A_CELL * (to - from))
            continue;
        int32_t last = min32((int32_t)(to + 1 + slack), cells + 1);
        for (int32_t at = max32((int32_t)(from + 1 - slack), 0); at <= last; at++)
            table[at] = UNEVEN;
        has_uneven = true;
    }
    return has_uneven;
}
