/* The kernels in plain C. They define what every vector tier must give. */
#include "raster/color.h"
#include "raster/span/tiers.h"

#include <string.h>

static void fill(uint32_t *to, int32_t count, uint32_t color)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = color;
}

static void blend(uint32_t *to, int32_t count, uint32_t color)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = color_over(color, to[i]);
}

static void blend_mask(uint32_t *to, int32_t count, uint32_t color, const uint8_t *coverage)
{
    for (int32_t i = 0; i < count; i++) {
        if (coverage[i])
            to[i] = color_over(color_scale(color, coverage[i]), to[i]);
    }
}

static void copy(uint32_t *to, int32_t count, const uint32_t *from)
{
    memcpy(to, from, (size_t)count * sizeof *to);
}

static void over(uint32_t *to, int32_t count, const uint32_t *from, uint32_t opacity)
{
    for (int32_t i = 0; i < count; i++) {
        uint32_t source = opacity == 255 ? from[i] : color_scale(from[i], opacity);
        if (source >= 0xff000000)
            to[i] = source;
        else if (source)
            to[i] = color_over_saturating(source, to[i]);
    }
}

static void fade(uint32_t *to, int32_t count, const uint32_t *from, const uint32_t *under,
                 uint32_t opacity)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = color_scale(from[i], opacity) + color_scale(under[i], 255 - opacity);
}

static void over_mask(uint32_t *to, int32_t count, const uint32_t *from, const uint8_t *coverage)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = color_over_saturating(color_scale(from[i], coverage[i]), to[i]);
}

static void fill_runs(const struct span_run *runs, size_t count, uint32_t color)
{
    for (size_t i = 0; i < count; i++)
        fill(runs[i].to, runs[i].count, color);
}

static void blend_runs(const struct span_run *runs, size_t count, uint32_t color)
{
    for (size_t i = 0; i < count; i++)
        blend(runs[i].to, runs[i].count, color);
}

static void fill_box(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height, uint32_t color)
{
    for (int32_t y = 0; y < height; y++)
        fill(to + y * stride, width, color);
}

static void blend_box(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height, uint32_t color)
{
    for (int32_t y = 0; y < height; y++)
        blend(to + y * stride, width, color);
}

static void blend_mask_box(uint32_t *to, ptrdiff_t stride, int32_t width, int32_t height,
                           uint32_t color, const uint8_t *coverage, ptrdiff_t pitch)
{
    for (int32_t y = 0; y < height; y++)
        blend_mask(to + y * stride, width, color, coverage + y * pitch);
}

static bool box_is_color(const uint32_t *from, ptrdiff_t stride, int32_t width, int32_t height,
                         uint32_t color)
{
    for (int32_t y = 0; y < height; y++)
        for (int32_t x = 0; x < width; x++)
            if (from[y * stride + x] != color)
                return false;
    return true;
}

static void over_copy(uint32_t *to, int32_t count, const uint32_t *from, const uint32_t *under)
{
    for (int32_t i = 0; i < count; i++)
        to[i] = color_over_saturating(from[i], under[i]);
}

static void fade_box_streamed(struct plane to, struct plane from, struct plane under,
                              struct box box, uint32_t opacity)
{
    for (int32_t y = box.y0; y < box.y1; y++)
        fade(plane_at(to, box.x0, y), box.x1 - box.x0, plane_at(from, box.x0, y),
             plane_at(under, box.x0, y), opacity);
}

const struct span_kernels span_portable = {
    fill,      blend,          blend_mask,   copy,       over,
    fade,      over_mask,      fill_runs,    blend_runs, fill_box,
    blend_box, blend_mask_box, box_is_color, over_copy,  fade_box_streamed,
};
