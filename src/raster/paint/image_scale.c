/* Upright pictures, perhaps mirrored. The axes are independent: for each row of pixels the source's
 * rows are filtered into one line, and that line is filtered across. */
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
    uint32_t converted[2][PIECE];
    uint32_t mixed[PIECE];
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
    strip->line[strip->texels] = 0; /* read, with no weight, after the last texel */
}

/* Whether texels are converted before they are filtered byte by byte, and not after. RGB565 has no
 * byte for each channel. With straight alpha, the colour of transparent texels would show as a
 * fringe. */
static bool converts_first(enum image_format format)
{
    return format == IMAGE_RGB565 || image_format_is_straight(format);
}

/* Returns texels in a form that can be filtered byte by byte. */
static const uint8_t *row_bytes(const struct image_job *job, uint32_t row, int32_t first,
                                int32_t count, uint32_t *buffer)
{
    const uint8_t *bytes = job->pixels + row * job->stride + first * texel_size(job->format);
    if (!converts_first(job->format))
        return bytes;
    job->texels->convert[job->format](buffer, count, bytes);
    return (const uint8_t *)buffer;
}

/* Filters `count` columns of the source, from `first`, down to one premultiplied texel each. */
static void piece_filter(const struct image_job *job, struct strip *strip, double at, int32_t first,
                         int32_t count)
{
    const struct axis *v = &job->map.v;
    const struct texel_kernels *texels = job->texels;
    enum image_format filtered = converts_first(job->format) ? IMAGE_ARGB : job->format;
    int32_t bytes = count * texel_size(filtered);
    uint32_t *line = strip->line + (first - strip->first);
    uint8_t *mixed = (uint8_t *)(filtered == IMAGE_ARGB ? line : strip->mixed);
    if (v->window == 1) {
        uint32_t position = axis_position(v, at), row = position >> 8, weight = position & 255;
        const uint8_t *upper = row_bytes(job, row, first, count, strip->converted[0]);
        const uint8_t *lower =
            weight ? row_bytes(job, row + 1, first, count, strip->converted[1]) : upper;
        texels->mix(mixed, bytes, upper, lower, weight);
    } else {
        struct window window = axis_window(v, at);
        memset(strip->sums, 0, bytes * sizeof *strip->sums);
        for (uint32_t row = window_first(window); row <= window_last(window); row++)
            texels->add(strip->sums, bytes, row_bytes(job, row, first, count, strip->converted[0]),
                        window_weight(window, row));
        texels->divide(mixed, bytes, strip->sums, window.scale);
    }
    if (filtered != IMAGE_ARGB)
        texels->convert[filtered](line, count, mixed);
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
    strip_plan(job, strip);
    int32_t end = strip->first + strip->texels;
    for (int32_t y = job->box.y0; y < job->box.y1; y++) {
        double at = row_at(job, y);
        for (int32_t first = strip->first; first < end; first += PIECE)
            piece_filter(job, strip, at, first, min32(end - first, PIECE));
        if (job->map.u.window == 1)
            job->texels->stretch(strip->colors, strip->count, strip->line, strip->positions);
        else
            job->texels->shrink(strip->colors, strip->count, strip->line, strip->windows);
        bool whole = strip_fade(job, strip, axis_coverage(&job->map.v, at));
        image_emit(job, strip->x, y, strip->count, strip->colors,
                   whole && image_format_is_opaque(job->format));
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
