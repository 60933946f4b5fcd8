#include "image/resampler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "image/alpha.h"

enum {
    BLOCK_PIXELS = 4 /* rows are summed this many at a time, and are padded for it */
};

/* The four channels of a pixel, which arithmetic treats alike. */
typedef float channels __attribute__((vector_size(4 * sizeof(float))));

/* Makes the axis run against the upright one, whose length in the file is `length`. */
static void resampler_reverse(struct resampler *resampler, struct resample_axis *axis, int length)
{
    axis->from = length - axis->from - axis->size;
    resampler->origin += axis->step * (axis->count - 1);
    axis->step = -axis->step;
    axis->reversed = true;
}

void resampler_init(struct resampler *resampler, const struct image_header *header,
                    const struct view *view, struct bitmap *bitmap)
{
    const struct area *region = &view->region;
    struct resample_axis across = {region->x, region->width, view->width, .step = 1};
    struct resample_axis down = {region->y, region->height, view->height, .step = view->width};
    int orientation = header->orientation;
    bool sideways = orientation >= 5;
    *resampler = (struct resampler){.view = *view,
                                    .bitmap = bitmap,
                                    .x = sideways ? down : across,
                                    .y = sideways ? across : down,
                                    .origin = (uint32_t *)(void *)bitmap->pixels};
    if (orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8)
        resampler_reverse(resampler, &resampler->x, sideways ? header->height : header->width);
    if (orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7)
        resampler_reverse(resampler, &resampler->y, sideways ? header->width : header->height);
}

void resampler_finish(struct resampler *resampler)
{
    color_transform_destroy(resampler->transform);
    free(resampler->x.spans);
    free(resampler->y.spans);
    free(resampler->row);
    free(resampler->shrunk);
    free(resampler->sums);
}

double resampler_allowed_reduction(const struct resampler *resampler)
{
    double ratio = fmin((double)resampler->x.size / resampler->x.count,
                        (double)resampler->y.size / resampler->y.count);
    return resampler->view.sampled ? 1 : fmax(ratio / 2, 1);
}

/* The pixel under the centre; on a border, the later one of the upright image. */
static int resampler_nearest(const struct resample_axis *axis, int index)
{
    int64_t upright = axis->reversed ? axis->count - 1 - index : index;
    int under = (int)((2 * upright + 1) * axis->size / (2 * axis->count));
    return axis->from + (axis->reversed ? axis->size - 1 - under : under);
}

static bool resampler_make_spans(struct resample_axis *axis, bool sampled, int length,
                                 double pixel_size)
{
    axis->spans = calloc((size_t)axis->count, sizeof *axis->spans);
    if (!axis->spans)
        return false;
    if (pixel_size == 0)
        pixel_size = 1;
    for (int i = 0; i < axis->count; i++) {
        double start = axis->from + (double)i * axis->size / axis->count;
        double end = axis->from + (double)(i + 1) * axis->size / axis->count;
        if (sampled) {
            start = resampler_nearest(axis, i);
            end = start + 1;
        }
        start /= pixel_size;
        end /= pixel_size;
        int first = (int)fmin(start, length - 1);
        int last = (int)fmin(fmax(ceil(end) - 1, first), length - 1);
        double first_weight = first + 1 - start, last_weight = end - last;
        axis->spans[i] =
            first == last ? (struct resample_span){first, last, 1, 0, 1}
                          : (struct resample_span){first, last, (float)first_weight,
                                                   (float)last_weight, (float)(1 / (end - start))};
    }
    return true;
}

static size_t resampler_row_length(const struct resampler *resampler)
{
    const struct resample_axis *x = &resampler->x;
    return (size_t)x->spans[x->count - 1].last - (size_t)x->spans[0].first + 1;
}

bool resampler_begin(struct resampler *resampler, const struct row_format *format,
                     struct failure *failure)
{
    bool sampled = resampler->view.sampled;
    if (!resampler_make_spans(&resampler->x, sampled, format->width, format->pixel_width) ||
        !resampler_make_spans(&resampler->y, sampled, format->height, format->pixel_height))
        return failure_no_memory(failure);
    resampler->format = *format;
    resampler->transform = color_transform_create(&format->color);
    size_t padded = resampler_row_length(resampler) + BLOCK_PIXELS;
    resampler->row = calloc(padded, 4);
    resampler->sums = calloc(padded, 4 * sizeof *resampler->sums);
    resampler->shrunk = calloc((size_t)resampler->x.count, sizeof *resampler->shrunk);
    return (resampler->row && resampler->sums && resampler->shrunk) || failure_no_memory(failure);
}

static void resampler_swap_red_and_blue(uint8_t *pixel, size_t count)
{
    for (; count > 0; count--, pixel += 4) {
        uint8_t red = pixel[0];
        pixel[0] = pixel[2];
        pixel[2] = red;
    }
}

/* With no profile, each ink simply takes away its share of the light. */
static void resampler_convert_plain_cmyk(uint8_t *pixel, size_t count)
{
    for (; count > 0; count--, pixel += 4) {
        unsigned red = 255 - pixel[0], green = 255 - pixel[1], blue = 255 - pixel[2];
        unsigned light = 255 - pixel[3];
        pixel[0] = (uint8_t)((blue * light + 127) / 255);
        pixel[1] = (uint8_t)((green * light + 127) / 255);
        pixel[2] = (uint8_t)((red * light + 127) / 255);
    }
}

/* Leaves the needed part of the input in `resampler->row`, as premultiplied sRGB. */
static void resampler_convert_row(struct resampler *resampler, const uint8_t *input)
{
    const struct row_format *format = &resampler->format;
    size_t count = resampler_row_length(resampler);
    uint8_t *row =
        memcpy(resampler->row, input + 4 * (size_t)resampler->x.spans[0].first, 4 * count);
    bool is_cmyk = format->color.model == COLOR_CMYK;
    if (format->red_first)
        resampler_swap_red_and_blue(row, count);
    if (format->premultiplied)
        alpha_unpremultiply(row, count);
    if (resampler->transform)
        color_transform_apply(resampler->transform, row, count);
    else if (is_cmyk)
        resampler_convert_plain_cmyk(row, count);
    for (size_t i = 0; is_cmyk && i < count; i++)
        row[4 * i + 3] = 255;
    if (resampler->bitmap->format == RD_FORMAT_ARGB)
        alpha_premultiply(row, count);
}

/* Writes the next output row from `pixels`, which are in the file's order. */
static void resampler_write_row(struct resampler *resampler, const uint8_t *pixels)
{
    uint32_t *to = resampler->origin + resampler->rows_out++ * resampler->y.step;
    ptrdiff_t step = resampler->x.step, count = resampler->x.count;
    if (step == 1)
        memcpy(to, pixels, 4 * (size_t)count);
    else
        for (ptrdiff_t x = 0; x < count; x++)
            memcpy(to + x * step, pixels + 4 * x, 4);
}

/* The compiler makes vector code of the inner loop, because its length is fixed. */
static void resampler_accumulate(float *restrict sums, const uint8_t *restrict row, size_t pixels,
                                 float weight)
{
    for (size_t at = 0; at < 4 * pixels; at += 4 * BLOCK_PIXELS)
        for (size_t i = 0; i < 4 * BLOCK_PIXELS; i++)
            sums[at + i] += (float)row[at + i] * weight;
}

static channels resampler_sums_at(const float *sums, int pixel)
{
    channels loaded;
    memcpy(&loaded, sums + 4 * (size_t)pixel, sizeof loaded);
    return loaded;
}

/* Averages the summed rows across, into `resampler->shrunk`. */
static void resampler_shrink_sums(struct resampler *resampler, float scale)
{
    const struct resample_span *span = resampler->x.spans;
    const float *sums = resampler->sums;
    int start = span->first;
    uint32_t *out = resampler->shrunk;
    for (int x = resampler->x.count; x > 0; x--, span++) {
        channels sum = resampler_sums_at(sums, span->first - start) * span->first_weight +
                       resampler_sums_at(sums, span->last - start) * span->last_weight;
        for (int i = span->first + 1; i < span->last; i++)
            sum += resampler_sums_at(sums, i - start);
        sum = sum * (scale * span->scale) + 0.5F;
        uint32_t pixel = 0;
        for (int i = 0; i < 4; i++)
            pixel |= (uint32_t)MIN((int)sum[i], 255) << 8 * i;
        *out++ = pixel;
    }
}

/* Adds input row `y` to the output row, and writes that if it is then complete. */
static bool resampler_add_row(struct resampler *resampler, int y)
{
    const struct resample_span *span = &resampler->y.spans[resampler->rows_out];
    float weight = y == span->first ? span->first_weight : y == span->last ? span->last_weight : 1;
    size_t length = resampler_row_length(resampler);
    resampler_accumulate(resampler->sums, resampler->row, length, weight);
    if (y < span->last)
        return false;
    resampler_shrink_sums(resampler, span->scale);
    resampler_write_row(resampler, (const uint8_t *)resampler->shrunk);
    memset(resampler->sums, 0, length * sizeof(channels));
    return true;
}

static bool resampler_needs_row(const struct resampler *resampler, int y)
{
    return resampler->rows_out < resampler->y.count &&
           resampler->y.spans[resampler->rows_out].first <= y;
}

void resampler_put_row(struct resampler *resampler, const uint8_t *row)
{
    int y = resampler->rows_in++;
    if (!resampler_needs_row(resampler, y))
        return;
    resampler_convert_row(resampler, row);
    const struct row_format *format = &resampler->format;
    if (resampler->x.count == resampler->x.size && resampler->y.count == resampler->y.size &&
        format->pixel_width <= 1 && format->pixel_height <= 1) {
        resampler_write_row(resampler, resampler->row);
        return;
    }
    /* An input row on the border between two output rows counts towards both. */
    while (resampler_needs_row(resampler, y) && resampler_add_row(resampler, y))
        ;
}

bool resampler_put_image(struct resampler *resampler, const struct row_format *format,
                         const uint8_t *pixels, size_t stride, struct failure *failure)
{
    if (!resampler_begin(resampler, format, failure))
        return false;
    for (int y = 0; y < format->height; y++)
        resampler_put_row(resampler, pixels + stride * (size_t)y);
    return true;
}
