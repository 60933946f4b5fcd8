/* Upright pictures, perhaps mirrored. The axes are independent, so a picture is filtered down and
 * across in turn. Where it shrinks down, its rows are averaged first, into a line that is then
 * filtered across. Otherwise each of its rows is filtered across once, and pairs of those mixed. */
#include "raster/paint/image_map.h"

enum {
    STRIP = 2048,
    PIECE = 1024 /* texels whose sums stay in the first-level cache */
};

/* Up to STRIP columns of pixels, and what is the same for them in every row. */
struct strip {
    int32_t x, count;
    int32_t first, texels; /* the source's columns that they read */
    union {                /* when smooth, counted from `first` */
        uint32_t positions[STRIP];
        struct window windows[STRIP];
    };
    uint32_t colors[STRIP];
    uint32_t line[WORKSPACE_ROW];
    uint32_t filtered[2][STRIP]; /* the latest even and odd rows of the source, filtered across */
    int32_t filtered_rows[2];
    uint32_t converted[PIECE];
    uint32_t sums[4 * PIECE];
};

_Static_assert(sizeof(struct strip) <= WORKSPACE_SCRATCH, "a strip must fit the least scratch");

static double column_at(const struct image_job *job, int32_t x)
{
    return job->map.u.per_x * x + job->map.u.origin;
}

static double row_at(const struct image_job *job, int32_t y)
{
    return job->map.v.per_y * y + job->map.v.origin;
}

TEXELS_INLINE void gather(struct strip *strip, const uint8_t *row, enum image_format format)
{
    for (int32_t i = 0, count = strip->count; i < count; i++)
        strip->colors[i] = texel_read(row + strip->positions[i] * texel_size(format), format);
}

static void strip_draw_nearest(const struct image_job *job, struct strip *strip)
{
    const struct axis *u = &job->map.u, *v = &job->map.v;
    for (; strip->count > 0 && !axis_holds(u, column_at(job, strip->x)); strip->count--)
        strip->x++;
    while (strip->count > 0 && !axis_holds(u, column_at(job, strip->x + strip->count - 1)))
        strip->count--;
    if (strip->count == 0)
        return;
    for (int32_t i = 0; i < strip->count; i++)
        strip->positions[i] = axis_nearest(u, column_at(job, strip->x + i));

    const uint8_t *gathered = NULL;
    for (int32_t y = job->box.y0; y < job->box.y1; y++) {
        if (!axis_holds(v, row_at(job, y)))
            continue;
        const uint8_t *row = job->pixels + axis_nearest(v, row_at(job, y)) * job->stride;
        if (row != gathered)
            TEXELS_BY_FORMAT(job->format, gather, strip, row);
        gathered = row;
        image_emit(job, strip->x, y, strip->count, strip->colors,
                   image_format_is_opaque(job->format));
    }
}

static void strip_plan(const struct image_job *job, struct strip *strip)
{
    const struct axis *u = &job->map.u;
    struct window left = axis_window(u, column_at(job, strip->x));
    struct window right = axis_window(u, column_at(job, strip->x + strip->count - 1));
    /* A texel to spare on each side covers the different rounding of positions. */
    strip->first = max32(min32(window_first(left), window_first(right)) - 1, 0);
    strip->texels = min32(max32(window_last(left), window_last(right)) + 2, u->size) - strip->first;
    uint32_t start = strip->first * 256;
    for (int32_t i = 0; i < strip->count; i++) {
        double at = column_at(job, strip->x + i);
        if (u->window == 1) {
            strip->positions[i] = axis_position(u, at) - start;
        } else {
            struct window window = axis_window(u, at);
            strip->windows[i] =
                (struct window){window.from - start, window.to - start, window.scale};
        }
    }
    memset(strip->line + strip->texels, 0, SAMPLER_SLACK * sizeof *strip->line);
    strip->filtered_rows[0] = strip->filtered_rows[1] = -1;
}

/* Whether texels are converted before they are averaged byte by byte, and not after. RGB565 has no
 * byte for each channel. With straight alpha, the colour of transparent texels would show as a
 * fringe. */
static bool converts_first(enum image_format format)
{
    return format == IMAGE_RGB565 || image_format_is_straight(format);
}

/* Returns texels in a form that can be averaged byte by byte. */
static const uint8_t *row_bytes(const struct image_job *job, uint32_t row, int32_t first,
                                int32_t count, uint32_t *buffer)
{
    const uint8_t *bytes = job->pixels + row * job->stride + first * texel_size(job->format);
    if (!converts_first(job->format))
        return bytes;
    job->texels->convert[job->format](buffer, count, bytes);
    return (const uint8_t *)buffer;
}

/* Averages `count` columns of the source, from `first`, down to one premultiplied texel each. */
static void piece_average(const struct image_job *job, struct strip *strip, struct window window,
                          int32_t first, int32_t count)
{
    const struct texel_kernels *texels = job->texels;
    enum image_format averaged = converts_first(job->format) ? IMAGE_ARGB : job->format;
    int32_t bytes = count * texel_size(averaged);
    uint32_t *line = strip->line + (first - strip->first);
    uint8_t *average = (uint8_t *)(averaged == IMAGE_ARGB ? line : strip->converted);
    memset(strip->sums, 0, bytes * sizeof *strip->sums);
    for (uint32_t row = window_first(window); row <= window_last(window); row++)
        texels->add(strip->sums, bytes, row_bytes(job, row, first, count, strip->converted),
                    window_weight(window, row));
    texels->divide(average, bytes, strip->sums, window.scale);
    if (averaged != IMAGE_ARGB)
        texels->convert[averaged](line, count, average);
}

static void line_filter(const struct image_job *job, const struct strip *strip,
                        const uint32_t *line, uint32_t *to)
{
    if (job->map.u.window == 1)
        job->sampler->stretch(to, strip->count, line, strip->positions);
    else
        job->texels->shrink(to, strip->count, line, strip->windows);
}

/* The alpha of the result means nothing if the format is IMAGE_XRGB. */
static const uint32_t *row_filtered(const struct image_job *job, struct strip *strip, int32_t row)
{
    uint32_t *filtered = strip->filtered[row & 1];
    if (strip->filtered_rows[row & 1] == row)
        return filtered;
    strip->filtered_rows[row & 1] = row;
    const uint8_t *from = job->pixels + row * job->stride + strip->first * texel_size(job->format);
    /* Words are filtered where they lie, if the next row can serve as the slack. */
    bool in_place = image_format_is_words(job->format) && row + 1 < job->map.v.size &&
                    job->map.u.size >= SAMPLER_SLACK;
    if (!in_place)
        job->texels->convert[job->format](strip->line, strip->texels, from);
    line_filter(job, strip, in_place ? (const uint32_t *)from : strip->line, filtered);
    return filtered;
}

/* Stores the colours of the row of pixels whose centres are `at` that height in the source. */
static void strip_filter(const struct image_job *job, struct strip *strip, double at, uint32_t *to)
{
    const struct axis *v = &job->map.v;
    if (v->window == 1) {
        int32_t position = (int32_t)axis_position(v, at);
        const uint32_t *upper = row_filtered(job, strip, position >> 8);
        job->sampler->mix(to, strip->count, upper, row_filtered(job, strip, (position + 255) >> 8),
                          position & 255, job->format == IMAGE_XRGB ? 0xff000000 : 0);
        return;
    }
    int32_t end = strip->first + strip->texels;
    for (int32_t first = strip->first; first < end; first += PIECE)
        piece_average(job, strip, axis_window(v, at), first, min32(end - first, PIECE));
    line_filter(job, strip, strip->line, to);
}

/* Fades pixel i if the picture covers only part of it. Returns whether it did. */
static bool pixel_fade(const struct image_job *job, struct strip *strip, int32_t i,
                       double row_coverage)
{
    double coverage = row_coverage * axis_coverage(&job->map.u, column_at(job, strip->x + i));
    strip->colors[i] = image_fade(strip->colors[i], coverage);
    return coverage < 1;
}

/* Fades the partly covered pixels at both ends of the row. Returns whether every pixel was fully
 * covered. */
static bool strip_fade(const struct image_job *job, struct strip *strip, double row_coverage)
{
    int32_t left = 0, right = strip->count - 1;
    while (left <= right && pixel_fade(job, strip, left, row_coverage))
        left++;
    while (right > left && pixel_fade(job, strip, right, row_coverage))
        right--;
    return right - left + 1 == strip->count;
}

static void strip_draw_smooth(const struct image_job *job, struct strip *strip)
{
    const struct pen *pen = job->pen;
    const struct axis *u = &job->map.u;
    bool opaque = image_format_is_opaque(job->format);
    bool replaces = opaque && job->opacity == 255 && !pen->paint.replace &&
                    image_is_covered(axis_coverage(u, column_at(job, strip->x))) &&
                    image_is_covered(axis_coverage(u, column_at(job, strip->x + strip->count - 1)));
    strip_plan(job, strip);
    for (int32_t y = job->box.y0; y < job->box.y1; y++) {
        double at = row_at(job, y), coverage = axis_coverage(&job->map.v, at);
        if (replaces && coverage == 1) {
            strip_filter(job, strip, at, pen->pixels + y * pen->stride + strip->x);
            continue;
        }
        strip_filter(job, strip, at, strip->colors);
        bool whole = strip_fade(job, strip, coverage);
        image_emit(job, strip->x, y, strip->count, strip->colors, whole && opaque);
    }
}

void image_scale(const struct image_job *job)
{
    struct strip *strip = job->pen->workspace->scratch;
    for (int32_t x = job->box.x0; x < job->box.x1; x += STRIP) {
        strip->x = x;
        strip->count = min32(job->box.x1 - x, STRIP);
        if (job->smooth)
            strip_draw_smooth(job, strip);
        else
            strip_draw_nearest(job, strip);
    }
}
