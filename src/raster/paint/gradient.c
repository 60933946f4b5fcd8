/* Each pixel's offset is looked up in a table of colours.
 *
 * The rows of a linear gradient are all one line of colours, shifted. So a few such lines are made
 * at the start, a fraction of a pixel apart, and each row is copied from the nearest. Most radial
 * gradients are symmetric about the pixels, and three quarters of one are copied from the first. */
#include "raster/paint/gradient.h"

#include <math.h>
#include <string.h>

#include "raster/paint/gradient_table.h"
#include "raster/paint/sampler.h"
#include "raster/smooth/trace.h"
#include "raster/span/span.h"

enum {
    LINE_PIXELS_MOST = 8192, /* in all the lines of a gradient */
};

/* Pixel i of line k has the colour at i - 1 + (k + 0.5) / count pixels from the gradient's left
 * end. The first and last pixel of a line lie past the two ends. */
struct lines {
    int32_t count, length; /* both 0 if there are none */
    const uint32_t *colors;
};

struct gradient {
    struct shader shader;
    const struct span_kernels *spans;
    const struct sampler_kernels *sampler;
    struct matrix to_unit; /* gives the offset: x, or the length if radial, or the angle if conic */
    bool radial, has_uneven;
    /* From one column to the next, `to_unit` moves a point this far and in this direction. */
    double step;
    struct vec heading;
    int32_t cells;
    uint32_t stop_count;
    const struct gradient_stop *stops;
    struct lines lines;
    int32_t mirror; /* unless it is 0, columns x and mirror - x have the same colours */
    /* Before offset 0, the cells, and from offset 1. The stops, the lines and slack follow. */
    uint32_t table[];
};

_Static_assert(sizeof(struct gradient) >= SAMPLER_SLACK * sizeof(uint32_t),
               "the other fields are the slack before the table");

/* The colour in a column of the row whose column 0 `to_unit` takes to `start`. */
static uint32_t exact_color(const struct gradient *gradient, struct vec start, int32_t x)
{
    double u = start.x + gradient->to_unit.xx * x, v = start.y + gradient->to_unit.yx * x;
    return gradient_color(gradient->stops, gradient->stop_count,
                          gradient->radial ? sqrt(u * u + v * v) : u);
}

/* A float is precise enough only near the table, so positions count from the column that is nearest
 * to offset 0. That column does not depend on where the run begins. Returns false if the numbers
 * are too large for floats. */
static bool ramp_init(struct ramp *ramp, const struct gradient *gradient, struct vec start,
                      int32_t x)
{
    struct vec heading = gradient->heading;
    double along = start.x * heading.x + start.y * heading.y, step = gradient->step;
    double aside = start.y * heading.x - start.x * heading.y, cells = gradient->cells;
    if (!(fabs(step) < 16 && fabs(along) + fabs(aside) < 1 << 20))
        return false;
    double column = -along / step;
    int32_t nearest = column > 0 ? column < 16384 ? (int32_t)column : 16384 : 0;
    *ramp = (struct ramp){
        .table = gradient->table,
        .cells = gradient->cells,
        .first = (float)(x - nearest),
        .along = (float)((along + nearest * step) * cells),
        .step = (float)(step * cells),
        .aside_squared = (float)(aside * cells * aside * cells),
        .radial = gradient->radial,
    };
    if (gradient->mirror) {
        ramp->first = (float)(2 * x - gradient->mirror) / 2;
        ramp->along = 0;
    }
    return true;
}

/* Columns on the far side of the mirror are copied from their images, if those are in the run. */
static void ramp_draw(const struct gradient *gradient, struct ramp ramp, int32_t x, int32_t count,
                      uint32_t *out)
{
    int32_t sum = gradient->mirror - 2 * x; /* of the indexes of a pixel and its image */
    int32_t from = min32(max32(sum / 2 + 1, 0), count), to = min32(max32(sum + 1, from), count);
    if (!gradient->mirror || from == to || from == 0) {
        gradient->sampler->ramp(out, count, &ramp);
        return;
    }
    gradient->sampler->ramp(out, from, &ramp);
    gradient->sampler->reverse(out + from, to - from, out + sum + 1 - to);
    ramp.first += (float)to;
    gradient->sampler->ramp(out + to, count - to, &ramp);
}

static void fetch(const struct shader *shader, int32_t x, int32_t y, int32_t count, uint32_t *out)
{
    const struct gradient *gradient = (const struct gradient *)shader;
    if (y <= shader->mirror)
        y = min32(y, shader->mirror - y);
    struct vec start = matrix_apply(&gradient->to_unit, (struct vec){0.5, y + 0.5});
    if (gradient->step == 0) {
        gradient->spans->fill(out, count, exact_color(gradient, start, 0));
        return;
    }
    struct ramp ramp;
    bool looked_up = ramp_init(&ramp, gradient, start, x);
    if (looked_up)
        ramp_draw(gradient, ramp, x, count, out);
    for (int32_t i = 0; i < count && (!looked_up || gradient->has_uneven); i++)
        if (!looked_up || out[i] == UNEVEN)
            out[i] = exact_color(gradient, start, x + i);
}

static void fetch_from_lines(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                             uint32_t *out)
{
    const struct gradient *gradient = (const struct gradient *)shader;
    const struct lines *lines = &gradient->lines;
    double offset = matrix_apply(&gradient->to_unit, (struct vec){0.5, y + 0.5}).x;
    /* Column 0's distance from the left end, plus a bias that makes it positive. */
    const int32_t bias = 1 << 17;
    double place = clamp((offset - (gradient->step < 0)) / gradient->step, -bias, bias) + bias;
    int32_t whole = (int32_t)place, first = whole - bias + 1 + x;
    const uint32_t *line =
        lines->colors + (int32_t)((place - whole) * lines->count) * lines->length;

    int32_t from = min32(max32(-first, 0), count),
            to = min32(max32(lines->length - first, 0), count);
    gradient->spans->fill(out, from, line[0]);
    if (from < to)
        gradient->spans->copy(out + from, to - from, line + first + from);
    gradient->spans->fill(out + to, count - to, line[lines->length - 1]);
}

/* The angle of a point from the x axis, from 0 to 1. C libraries' own atan2 differ in the last bit.
 * The result is a little high, so that pixels exactly on a hard stop all fall after it. */
static double turns_of(struct vec point)
{
    double across = fabs(point.x) + 1e-100, down = fabs(point.y);
    double t = (down - across) / (down + across), sum = 0;
    for (int halving = 0; halving < 2; halving++)
        t /= 1 + sqrt(1 + t * t);
#pragma GCC unroll 8
    for (int n = 13; n > 0; n -= 2)
        sum = 1.0 / n - sum * t * t;
    double turns = 0.125 + sum * t * (2 / M_PI);
    turns = point.x < 0 ? 0.5 - turns : turns;
    turns = (point.y < 0 ? 1 - turns : turns) + 1e-10;
    return turns < 1 ? turns : turns - 1;
}

/* As in ramp_init, positions count from the column that is nearest to the centre. Their unit is the
 * step from column to column, which keeps them within the range of a float. */
static void fetch_conic(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                        uint32_t *out)
{
    const struct gradient *gradient = (const struct gradient *)shader;
    struct vec start = matrix_apply(&gradient->to_unit, (struct vec){0.5, y + 0.5});
    struct vec heading = gradient->heading;
    start = vec_scale(start, 1 / gradient->step);
    bool looked_up = fabs(start.x) + fabs(start.y) < 1e30;
    if (looked_up) {
        int32_t nearest = (int32_t)clamp(0.5 - vec_dot(start, heading), 0, 16384);
        struct vec near = vec_step(start, heading, nearest);
        struct fan fan = {gradient->table, gradient->cells,  (float)(x - nearest), (float)near.x,
                          (float)near.y,   (float)heading.x, (float)heading.y};
        gradient->sampler->fan(out, count, &fan);
    }
    for (int32_t i = 0; i < count; i++)
        if (!looked_up || out[i] == UNEVEN)
            out[i] = gradient_color(gradient->stops, gradient->stop_count,
                                    turns_of(vec_step(start, heading, x + i)));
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
    if (spec->conic) {
        struct vec back = direction_of(-spec->degrees);
        struct vec x = vec_rotate((struct vec){m.xx, m.yx}, back);
        struct vec y = vec_rotate((struct vec){m.xy, m.yy}, back);
        struct vec origin = vec_rotate((struct vec){m.x0, m.y0}, back);
        return (struct matrix){x.x, x.y, y.x, y.y, origin.x, origin.y};
    }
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

/* The lines are no more than a cell apart. `step` is the change in offset from column to column. */
static struct lines lines_for(const struct gradient_spec *spec, double step, int32_t cells)
{
    double length = 1 / fabs(step), count = floor(cells / length) + 1;
    if (spec->radial || spec->conic || cells == CELLS_MOST || !(length >= 1) ||
        !((length + 3) * count <= LINE_PIXELS_MOST))
        return (struct lines){0};
    return (struct lines){(int32_t)count, (int32_t)length + 3, NULL};
}

static void lines_fill(struct gradient *gradient, uint32_t *colors)
{
    struct lines *lines = &gradient->lines;
    double step = gradient->step * gradient->cells, left = step < 0 ? gradient->cells : 0;
    for (int32_t k = 0; k < lines->count; k++) {
        struct ramp ramp = {gradient->table, gradient->cells, .first = -1, .step = (float)step,
                            .along = (float)(left + step * (k + 0.5) / lines->count)};
        gradient->sampler->ramp(colors + k * lines->length, lines->length, &ramp);
    }
    lines->colors = colors;
}

size_t gradient_size(const struct gradient_spec *spec)
{
    int32_t cells = gradient_table_cells(spec);
    struct lines lines = lines_for(spec, unit_matrix(spec).xx, cells);
    size_t bytes = sizeof(struct gradient) +
                   (cells + 2 + lines.count * lines.length + SAMPLER_SLACK) * sizeof(uint32_t) +
                   spec->stop_count * sizeof(struct gradient_stop);
    return (bytes + 7) & ~(size_t)7;
}

/* The sum of the coordinates of two pixels that lie equally far from where `scale` * p + `shift` is
 * 0. Returns 0 if no layer has such pixels. */
static int32_t mirror_of(double scale, double shift)
{
    double sum = -2 * shift / scale - 1, whole = floor(sum + 0.5);
    return whole > 0 && whole < 2 * 16384 && fabs(sum - whole) < 1e-9 ? (int32_t)whole : 0;
}

const struct shader *gradient_init(void *memory, const struct gradient_spec *spec,
                                   enum simd_tier simd)
{
    struct gradient *gradient = memory;
    struct matrix m = unit_matrix(spec);
    bool round = spec->radial || spec->conic;
    double step = round ? sqrt(m.xx * m.xx + m.yx * m.yx) : m.xx;
    *gradient = (struct gradient){
        .shader = {.fetch = fetch, .opaque = true},
        .spans = span_kernels_for(simd),
        .sampler = sampler_for(simd),
        .to_unit = m,
        .radial = spec->radial,
        .step = step,
        .heading = {round ? m.xx / step : 1, m.yx / step},
        .cells = gradient_table_cells(spec),
        .stop_count = spec->stop_count,
    };
    gradient->stops = memcpy(gradient->table + gradient->cells + 2, spec->stops,
                             spec->stop_count * sizeof *spec->stops);
    for (uint32_t i = 0; i < spec->stop_count; i++)
        gradient->shader.opaque &= spec->stops[i].color >> 24 == 255;
    if (spec->radial && m.xy == 0 && m.yx == 0) {
        gradient->mirror = mirror_of(m.xx, m.x0);
        gradient->shader.mirror = mirror_of(m.yy, m.y0);
    }
    gradient->has_uneven = gradient_table_fill(gradient->table, gradient->cells, spec);
    if (spec->conic && step > 0) {
        /* The two ends meet, as at a hard stop. */
        uint32_t *table = gradient->table;
        table[0] = table[1] = table[gradient->cells] = table[gradient->cells + 1] = UNEVEN;
        gradient->shader.fetch = fetch_conic;
    }
    gradient->lines = lines_for(spec, step, gradient->cells);
    if (gradient->lines.count && !gradient->has_uneven) {
        lines_fill(gradient, (uint32_t *)(gradient->stops + spec->stop_count));
        gradient->shader.fetch = fetch_from_lines;
    }
    return &gradient->shader;
}
