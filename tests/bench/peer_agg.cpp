/* Anti-Grain Geometry: its Bresenham primitives for the exact rows, and its scan-line rasteriser,
 * kept from shape to shape, for the smooth ones. */
#include "bench.h"

#include <agg_conv_stroke.h>
#include <agg_ellipse.h>
#include <agg_path_storage.h>
#include <agg_pixfmt_rgba.h>
#include <agg_rasterizer_scanline_aa.h>
#include <agg_renderer_primitives.h>
#include <agg_renderer_scanline.h>
#include <agg_scanline_p.h>

#include <cstdlib>

using Renderer = agg::renderer_base<agg::pixfmt_bgra32>;

static uint32_t *target;

static agg::rgba8 color_of(const item &shape)
{
    uint32_t c = shape.color;
    return agg::rgba8(c >> 16 & 255, c >> 8 & 255, c & 255, c >> 24);
}

static void draw_primitives(Renderer &renderer, const workload *w)
{
    agg::renderer_primitives<Renderer> pen(renderer);
    for (int i = 0; i < ITEM_COUNT; i++) {
        const int32_t *p = workload_points(w, i);
        int x = w->items[i].x, y = w->items[i].y;
        agg::rgba8 color = color_of(w->items[i]);
        pen.line_color(color);
        pen.fill_color(color);
        if (w->row == ROW_LINE)
            pen.line(p[0] * 256 + 128, p[1] * 256 + 128, p[2] * 256 + 128, p[3] * 256 + 128, true);
        else if (w->row == ROW_FILL_RECT)
            renderer.copy_bar(x, y, x + w->side - 1, y + w->side - 1, color);
        else if (w->row == ROW_BLEND_RECT)
            renderer.blend_bar(x, y, x + w->side - 1, y + w->side - 1, color, agg::cover_full);
        else if (w->row == ROW_FILL_CIRCLE)
            pen.solid_ellipse(x, y, w->rx, w->ry);
        else
            pen.ellipse(x, y, w->rx, w->ry);
    }
}

static void draw_smooth(Renderer &renderer, const workload *w)
{
    static agg::rasterizer_scanline_aa<> rasterizer;
    static agg::scanline_p8 scanline;
    static agg::path_storage path;
    static agg::conv_stroke<agg::path_storage> stroke(path);
    rasterizer.filling_rule(w->row == ROW_AA_POLYGON ? agg::fill_even_odd : agg::fill_non_zero);
    stroke.width(STROKE_WIDTH);
    for (int i = 0; i < ITEM_COUNT; i++) {
        const double *p = workload_path(w, i);
        rasterizer.reset();
        path.remove_all();
        for (int k = 0; k < w->point_count; k++)
            k ? path.line_to(p[2 * k], p[2 * k + 1]) : path.move_to(p[0], p[1]);
        if (w->row == ROW_AA_CIRCLE) {
            agg::ellipse circle(w->items[i].x + 0.5, w->items[i].y + 0.5, w->rx + 0.5, w->ry + 0.5);
            rasterizer.add_path(circle);
        } else if (w->row == ROW_AA_STROKE) {
            rasterizer.add_path(stroke);
        } else {
            rasterizer.add_path(path);
        }
        agg::render_scanlines_aa_solid(rasterizer, scanline, renderer, color_of(w->items[i]));
    }
}

static void draw(const workload *w)
{
    agg::rendering_buffer buffer(reinterpret_cast<agg::int8u *>(target), TARGET_WIDTH,
                                 TARGET_HEIGHT, TARGET_STRIDE * sizeof *target);
    agg::pixfmt_bgra32 format(buffer);
    Renderer renderer(format);
    (w->row >= ROW_AA_CIRCLE ? draw_smooth : draw_primitives)(renderer, w);
}

const contender contender_agg = {
    "agg",
    true,
    ALL_ROWS & ~ROW_BIT(FILL_POLYGON),
    ROW_BIT(FILL_RECT),
    [] { target = target_create(); },
    [] { std::free(target); },
    [] { target_clear(target); },
    draw,
    [](uint32_t *pixels) { target_read(target, pixels); },
};
