/* Blend2D on one thread, with its JIT. The context lives on, so its pipelines are compiled once,
 * before any timing. It has no aliased shapes, so of the exact rows it draws only boxes. */
#include "bench.h"

#include <blend2d/blend2d.h>

#include <cstdlib>

static uint32_t *target;
static BLImage image;
static BLContext context;

static void start()
{
    target = target_create();
    if (image.create_from_data(TARGET_WIDTH, TARGET_HEIGHT, BL_FORMAT_PRGB32, target,
                               TARGET_STRIDE * sizeof *target) != BL_SUCCESS ||
        context.begin(image) != BL_SUCCESS)
        bench_fail("Blend2D made no context");
    context.set_fill_rule(BL_FILL_RULE_EVEN_ODD);
    context.set_stroke_width(STROKE_WIDTH);
}

static void stop()
{
    context.end();
    image.reset();
    std::free(target);
}

static void draw(const workload *w)
{
    BLPoint points[ITEM_POINTS];
    for (int i = 0; i < ITEM_COUNT; i++) {
        const item &shape = w->items[i];
        const double *p = workload_path(w, i);
        BLRgba32 color(shape.color);
        for (int k = 0; k < w->point_count; k++)
            points[k] = BLPoint(p[2 * k], p[2 * k + 1]);
        if (w->row == ROW_AA_CIRCLE)
            context.fill_circle(BLCircle(shape.x + 0.5, shape.y + 0.5, w->rx + 0.5), color);
        else if (w->row == ROW_AA_POLYGON)
            context.fill_polygon(points, ITEM_POINTS, color);
        else if (w->row == ROW_AA_STROKE)
            context.stroke_line(points[0], points[1], color);
        else
            context.fill_rect(BLRectI(shape.x, shape.y, w->side, w->side), color);
    }
    context.flush(BL_CONTEXT_FLUSH_SYNC);
}

const contender contender_blend2d = {
    "blend2d",
    true,
    ROW_BIT(FILL_RECT) | SMOOTH_ROWS,
    ROW_BIT(FILL_RECT),
    start,
    stop,
    [] { target_clear(target); },
    draw,
    [](uint32_t *pixels) { target_read(target, pixels); },
};
