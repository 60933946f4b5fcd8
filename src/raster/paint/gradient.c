/* Offsets 0 to 1 are cut into cells, and a table holds the colour in the middle of each. Where one
 * colour cannot stand for a cell, as at a hard stop, pixels are worked out from the stops. */
#include "raster/paint/gradient.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "raster/color.h"
#include "raster/span/span.h"

enum {
    CELLS_LEAST = 16,
    CELLS_MOST = 4096,
    LEVELS_A_CELL = 2, /* the most that a channel may change across a cell of the table */
    UNEVEN = 1,        /* marks such a cell; no colour has blue without alpha */
    FRACTION = 28,     /* bits of a fixed-point position among the cells */
};

struct gradient {
    struct shader shader;
    const struct span_kernels *spans;
    struct matrix to_unit; /* gives the offset: x if linear, the length if radial */
    int32_t cells;
    uint32_t stop_count;
    const struct gradient_stop *stops;
    uint32_t table[]; /* before offset 0, the cells, from offset 1; the stops follow */
};

/* Straight channels are interpolated and then multiplied by alpha, as in SVG. */
static uint32_t color_between(const struct gradient_stop *stops, double offset)
{
    double part = (offset - stops[0].offset) / ((double)stops[1].offset - stops[0].offset);
    uint32_t weight = (uint32_t)(int32_t)(part * 65536 + 0.5), mixed = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        uint32_t from = stops[0].color >> shift & 255, to = stops[1].color >> shift & 255;
        mixed |= (from * (65536 - weight) + to * weight + 32768) >> 16 << shift;
    }
    return color_premultiply(mixed);
}

static uint32_t gradient_color(const struct gradient *gradient, double offset)
{
    const struct gradient_stop *stops = gradient->stops;
    uint32_t low = 0, high = gradient->stop_count - 1;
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
    return color_between(&stops[low], offset);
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

/* Chooses the number of cells: two for each level of a channel on the steepest ramp. */
static int32_t cells_for(const struct gradient_spec *spec)
{
    double cells = CELLS_LEAST * spec->stop_count;
    for (uint32_t i = 0; i + 1 < spec->stop_count; i++) {
        double length = spec->stops[i + 1].offset - spec->stops[i].offset;
        int levels = levels_between(&spec->stops[i]);
        cells = fmax(cells, length > 0 ? 2 * levels / length : levels);
    }
    return (int32_t)fmin(cells, CELLS_MOST);
}

size_t gradient_size(const struct gradient_spec *spec)
{
    size_t bytes = sizeof(struct gradient) + (cells_for(spec) + 2) * sizeof(uint32_t) +
                   spec->stop_count * sizeof(struct gradient_stop);
    return (bytes + 7) & ~(size_t)7;
}

static void table_fill(struct gradient *gradient)
{
    const struct gradient_stop *stops = gradient->stops;
    int32_t cells = gradient->cells;
    double cell = 1.0 / cells;
    for (int32_t i = 0; i < cells + 2; i++)
        gradient->table[i] = gradient_color(gradient, (i - 0.5) * cell);

    const double slack = 0.01; /* of a cell: more than the error of a fixed-point position */
    for (uint32_t i = 0; i + 1 < gradient->stop_count; i++) {
        double from = (double)stops[i].offset * cells, to = (double)stops[i + 1].offset * cells;
        if (levels_between(&stops[i]) <= LEVELS_A_CELL * (to - from))
            continue;
        int32_t last = min32((int32_t)(to + 1 + slack), cells + 1);
        for (int32_t at = max32((int32_t)(from + 1 - slack), 0); at <= last; at++)
            gradient->table[at] = UNEVEN;
    }
}

static void fetch_linear(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                         uint32_t *out)
{
    const struct gradient *gradient = (const struct gradient *)shader;
    const struct matrix *m = &gradient->to_unit;
    double start = matrix_apply(m, (struct vec){0.5, y + 0.5}).x;
    if (m->xx == 0) {
        gradient->spans->fill(out, count, gradient_color(gradient, start));
        return;
    }
    if (!(fabs(m->xx) < 16 && fabs(start) < 1 << 18)) { /* too much for fixed point */
        for (int32_t i = 0; i < count; i++)
            out[i] = gradient_color(gradient, start + m->xx * (x + i));
        return;
    }

    /* Positions count from column 0, so that they do not depend on where the run begins. */
    const int64_t one = INT64_C(1) << FRACTION, last = gradient->cells + 1;
    int64_t step = (int64_t)(m->xx * gradient->cells * one);
    int64_t position = (int64_t)(start * gradient->cells * one) + one + step * x;
    for (int32_t i = 0; i < count; i++, position += step) {
        int64_t cell = position >> FRACTION;
        uint32_t color = gradient->table[cell < 0 ? 0 : cell > last ? last : cell];
        out[i] = color != UNEVEN ? color : gradient_color(gradient, start + m->xx * (x + i));
    }
}

static void fetch_radial(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                         uint32_t *out)
{
    const struct gradient *gradient = (const struct gradient *)shader;
    const struct matrix m = gradient->to_unit;
    struct vec start = matrix_apply(&m, (struct vec){0.5, y + 0.5});
    uint32_t outside = color_premultiply(gradient->stops[gradient->stop_count - 1].color);
    double cells = gradient->cells, column = x;
    for (int32_t i = 0; i < count; i++) {
        double u = start.x + m.xx * column, v = start.y + m.yx * column;
        double square = u * u + v * v;
        column += 1;
        if (!(square < 1)) {
            out[i] = outside;
            continue;
        }
        uint32_t color = gradient->table[1 + (int32_t)(sqrtf((float)square) * (float)cells)];
        out[i] = color != UNEVEN ? color : gradient_color(gradient, sqrt(square));
    }
}

/* A gradient with no extent maps every pixel past its end: SVG paints it in the last colour. */
static struct matrix unit_matrix(const struct gradient_spec *spec)
{
    const struct matrix past_the_end = {.x0 = 2};
    struct matrix m;
    if (!matrix_invert(&spec->matrix, &m))
        return past_the_end;
    m.x0 -= spec->from.x;
    m.y0 -= spec->from.y;
    if (spec->radial) {
        double r = spec->radius;
        return (struct matrix){m.xx / r, m.yx / r, m.xy / r, m.yy / r, m.x0 / r, m.y0 / r};
    }
    double dx = spec->to.x - spec->from.x, dy = spec->to.y - spec->from.y;
    double square = dx * dx + dy * dy;
    if (!(square > 0))
        return past_the_end;
    return (struct matrix){
        .xx = (m.xx * dx + m.yx * dy) / square,
        .xy = (m.xy * dx + m.yy * dy) / square,
        .x0 = (m.x0 * dx + m.y0 * dy) / square,
    };
}

const struct shader *gradient_init(void *memory, const struct gradient_spec *spec,
                                   enum simd_tier simd)
{
    struct gradient *gradient = memory;
    *gradient = (struct gradient){
        .shader = {.fetch = spec->radial ? fetch_radial : fetch_linear, .opaque = true},
        .spans = span_kernels_for(simd),
        .to_unit = unit_matrix(spec),
        .cells = cells_for(spec),
        .stop_count = spec->stop_count,
    };
    gradient->stops = memcpy(gradient->table + gradient->cells + 2, spec->stops,
                             spec->stop_count * sizeof *spec->stops);
    for (uint32_t i = 0; i < spec->stop_count; i++)
        gradient->shader.opaque &= spec->stops[i].color >> 24 == 255;
    table_fill(gradient);
    return &gradient->shader;
}
