/* Rotated and sheared pictures. Windows stay square to the source's axes: under
 * a rotation they have the pixel's area and centre, but not its tilt. */
#include "raster/paint/image_map.h"

enum {
    RUN = 2 * SAMPLER_RUN,
    BAND_ROWS = 32,
};

/* Neighbouring pixels of one row. */
struct run {
    int32_t x, count;
    struct vec start; /* where column 0 of the row falls in the source */
    uint32_t colors[RUN + SAMPLER_RUN];
    uint32_t corners[4 * SAMPLER_RUN], across[2 * SAMPLER_RUN], down[SAMPLER_RUN];
};

static inline struct vec run_point(const struct image_map *map, const struct run *run, int32_t i)
{
    double x = run->x + i;
    return (struct vec){map->u.per_x * x + run->start.x, map->v.per_x * x + run->start.y};
}

TEXELS_INLINE void sample_nearest(const struct image_job *job, struct run *run,
                                  enum image_format format)
{
    const struct image_map map = job->map;
    for (int32_t i = 0, count = run->count; i < count; i++) {
        struct vec at = run_point(&map, run, i);
        const uint8_t *row = job->pixels + axis_nearest(&map.v, at.y) * job->stride;
        run->colors[i] = texel_read(row + axis_nearest(&map.u, at.x) * texel_size(format), format);
    }
}

/* A pixel's centre as a position in 16.16. Half a texel comes off, since positions count from a
 * texel's centre. Half a weight goes on, so that the kernel rounds where it drops the low byte. */
static int32_t slant_position(double at)
{
    const double half_texel = 32768, half_weight = 128;
    const double limit = 20480.0 * 65536; /* past any picture, with room for a run's steps */
    return (int32_t)image_clamp(at * 65536 - (half_texel - half_weight), -limit, limit);
}

/* The way through the source from pixel i of the run. Positions are stepped from a fixed grid of
 * columns, so that they do not depend on where the run begins. */
static struct slant slant_from(const struct image_job *job, const struct run *run, int32_t i)
{
    const struct axis *u = &job->map.u, *v = &job->map.v;
    int32_t past_grid = (run->x + i) % SAMPLER_RUN;
    struct vec at = run_point(&job->map, run, i - past_grid);
    struct slant slant = {
        .width = u->size,
        .height = v->size,
        .u_step = (int32_t)(u->per_x * 65536),
        .v_step = (int32_t)(v->per_x * 65536),
    };
    slant.u = slant_position(at.x) + past_grid * slant.u_step;
    slant.v = slant_position(at.y) + past_grid * slant.v_step;
    return slant;
}

/* What the `slant` kernel does, for the pictures that it cannot read. */
TEXELS_INLINE void slant_any(const struct image_job *job, struct run *run, struct slant slant,
                             uint32_t *to, int32_t count, enum image_format format)
{
    /* Straight texels are gathered as they are, and converted together. */
    enum image_format gathered = image_format_is_straight(format) ? IMAGE_ARGB : format;
    uint32_t *corners = run->corners;
    for (int32_t i = 0; i < count; i++, slant.u += slant.u_step, slant.v += slant.v_step) {
        uint32_t u = min32(max32(slant.u >> 8, 0), (slant.width - 1) * 256);
        uint32_t v = min32(max32(slant.v >> 8, 0), (slant.height - 1) * 256);
        const uint8_t *texel = job->pixels + (v >> 8) * job->stride + (u >> 8) * texel_size(format);
        size_t right = u & 255 ? texel_size(format) : 0, below = v & 255 ? job->stride : 0;
        corners[i] = texel_read(texel, gathered);
        corners[count + i] = texel_read(texel + below, gathered);
        corners[2 * count + i] = texel_read(texel + right, gathered);
        corners[3 * count + i] = texel_read(texel + below + right, gathered);
        run->across[i] = run->across[count + i] = u & 255;
        run->down[i] = v & 255;
    }
    if (image_format_is_straight(format))
        job->texels->convert[format](corners, 4 * count, (const uint8_t *)corners);
    job->sampler->mix_each(corners, 2 * count, corners, corners + 2 * count, run->across);
    job->sampler->mix_each(to, count, corners, corners + count, run->down);
}

static void sample_bilinear(const struct image_job *job, struct run *run)
{
    bool words = image_format_is_words(job->format) && job->map.u.size > 1 && job->map.v.size > 1 &&
                 job->stride / 4 < (size_t)(INT32_MAX / job->map.v.size);
    for (int32_t i = 0, count; i < run->count; i += count) {
        struct slant slant = slant_from(job, run, i);
        count = min32(SAMPLER_RUN - (run->x + i) % SAMPLER_RUN, run->count - i);
        if (!words) {
            TEXELS_BY_FORMAT(job->format, slant_any, job, run, slant, run->colors + i, count);
            continue;
        }
        slant.texels = (const uint32_t *)job->pixels;
        slant.stride = (int32_t)(job->stride / 4);
        slant.alpha = job->format == IMAGE_XRGB ? 0xff000000 : 0;
        job->sampler->slant(run->colors + i, count, &slant);
    }
}

TEXELS_INLINE uint32_t window_average(const struct image_job *job, struct window u, struct window v,
                                      enum image_format format)
{
    uint64_t sums[4] = {0}, total = 0;
    for (uint32_t y = window_first(v); y <= window_last(v); y += job->map.v.step) {
        const uint8_t *row = job->pixels + y * job->stride;
        uint64_t even = 0, odd = 0, width = 0;
        for (uint32_t x = window_first(u); x <= window_last(u); x += job->map.u.step) {
            uint32_t color = texel_read(row + x * texel_size(format), format);
            uint32_t weight = window_weight(u, x);
            even += color_channel_pair(color) * weight;
            odd += color_channel_pair(color >> 8) * weight;
            width += weight;
        }
        uint64_t weight = window_weight(v, y);
        sums[0] += (uint32_t)even * weight;
        sums[1] += (uint32_t)odd * weight;
        sums[2] += (even >> 32) * weight;
        sums[3] += (odd >> 32) * weight;
        total += width * weight;
    }
    /* A sum is at most 255 times `total`, so its product with the reciprocal fits in 64 bits. */
    uint64_t scale = (int64_t)(0x1p55 / (double)(int64_t)total), half = UINT64_C(1) << 54;
    return (sums[0] * scale + half) >> 55 | (sums[1] * scale + half) >> 55 << 8 |
           (sums[2] * scale + half) >> 55 << 16 | (sums[3] * scale + half) >> 55 << 24;
}

TEXELS_INLINE void sample_area(const struct image_job *job, struct run *run,
                               enum image_format format)
{
    const struct image_map map = job->map;
    for (int32_t i = 0; i < run->count; i++) {
        struct vec at = run_point(&map, run, i);
        run->colors[i] =
            window_average(job, axis_window(&map.u, at.x), axis_window(&map.v, at.y), format);
    }
}

static bool axis_covers(const struct axis *axis, double at)
{
    return at >= axis->reach && at <= axis->size - axis->reach;
}

/* Fades pixel i if it is on the picture's edge or outside it. Returns whether it did. */
static bool pixel_fade(const struct image_job *job, struct run *run, int32_t i)
{
    const struct axis *u = &job->map.u, *v = &job->map.v;
    struct vec at = run_point(&job->map, run, i);
    if (job->smooth ? axis_covers(u, at.x) && axis_covers(v, at.y)
                    : axis_holds(u, at.x) && axis_holds(v, at.y))
        return false;
    double coverage = job->smooth ? axis_coverage(u, at.x) * axis_coverage(v, at.y) : 0;
    run->colors[i] = image_fade(run->colors[i], coverage);
    return true;
}

static void run_draw(const struct image_job *job, struct run *run, int32_t y)
{
    if (!job->smooth)
        TEXELS_BY_FORMAT(job->format, sample_nearest, job, run);
    else if (image_map_is_bilinear(&job->map))
        sample_bilinear(job, run);
    else
        TEXELS_BY_FORMAT(job->format, sample_area, job, run);

    /* The picture is convex, so what lies between two inner pixels is inside. */
    int32_t left = 0, right = run->count - 1;
    while (left <= right && pixel_fade(job, run, left))
        left++;
    while (right > left && pixel_fade(job, run, right))
        right--;
    bool whole = right - left + 1 == run->count;
    image_emit(job, run->x, y, run->count, run->colors,
               whole && image_format_is_opaque(job->format));
}

/* Cuts a row down to the columns that can touch the source along this axis, or a few more. */
static void row_narrow(struct box *row, const struct axis *axis, double start)
{
    double low = -axis->reach - AXIS_NUDGE - start, high = axis->size + axis->reach - start;
    if (axis->per_x == 0) {
        if (low > 0 || high < 0)
            row->x1 = row->x0;
        return;
    }
    double a = low / axis->per_x, b = high / axis->per_x;
    row->x0 = (int32_t)image_clamp(a < b ? a : b, row->x0, row->x1);
    row->x1 = (int32_t)image_clamp((a < b ? b : a) + 2, row->x0, row->x1);
}

/* A slanted row of pixels reads from many rows of the source. Drawing a few rows side by side, a
 * run of each in turn, uses those texels again while they are still in the cache and the TLB. */
static void band_draw(const struct image_job *job, struct box band)
{
    const struct axis *u = &job->map.u, *v = &job->map.v;
    struct run *run = job->pen->workspace->scratch;
    struct box rows[BAND_ROWS], all = {0};
    struct vec starts[BAND_ROWS];
    int32_t count = band.y1 - band.y0;
    for (int32_t i = 0, y = band.y0; i < count; i++, y++) {
        starts[i] = (struct vec){u->per_y * y + u->origin, v->per_y * y + v->origin};
        rows[i] = band;
        row_narrow(&rows[i], u, starts[i].x);
        row_narrow(&rows[i], v, starts[i].y);
        all = box_union(all, rows[i]);
    }
    for (int32_t x = all.x0 & -SAMPLER_RUN; x < all.x1; x += RUN) {
        for (int32_t i = 0; i < count; i++) {
            run->start = starts[i];
            run->x = max32(x, rows[i].x0);
            run->count = min32(x + RUN, rows[i].x1) - run->x;
            if (run->count > 0)
                run_draw(job, run, band.y0 + i);
        }
    }
}

void image_rotate(const struct image_job *job)
{
    struct box box = job->box;
    for (int32_t y = box.y0; y < box.y1; y += BAND_ROWS)
        band_draw(job, (struct box){box.x0, y, box.x1, min32(y + BAND_ROWS, box.y1)});
}
