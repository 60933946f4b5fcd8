/* The raster core with no scene: each shape is drawn whole, in order, and none is skipped. */
#include "ours.h"
#include "raster/color.h"

#include <stdlib.h>

static uint32_t *target;
static struct workspace workspace;
static struct arena arena;

enum simd_tier ours_simd(void)
{
    enum simd_tier tier;
    struct fault fault;
    if (!simd_choose(getenv("RASTERD_SIMD"), &tier, &fault))
        bench_fail("RASTERD_SIMD: %s", fault.text);
    return tier;
}

struct style ours_style(enum row row)
{
    struct style style;
    style_init(&style);
    style.fill_rule = FILL_EVEN_ODD;
    style.cap = CAP_BUTT;
    style.antialias = row >= ROW_AA_CIRCLE;
    style.width = row == ROW_AA_STROKE ? STROKE_WIDTH : 1;
    style_update(&style);
    return style;
}

static void start(void)
{
    struct fault fault;
    target = target_create();
    if (!workspace_init(&workspace, &fault))
        bench_fail("%s", fault.text);
}

static void stop(void)
{
    arena_finish(&arena);
    workspace_finish(&workspace);
    free(target);
}

static void clear(void)
{
    target_clear(target);
}

static void draw(const struct workload *workload)
{
    struct style style = ours_style(workload->row);
    struct box screen = {0, 0, TARGET_WIDTH, TARGET_HEIGHT};
    struct pen pen = {target, TARGET_STRIDE, .simd = ours_simd(), .workspace = &workspace};
    for (int i = 0; i < ITEM_COUNT; i++) {
        struct shape shape = ours_shape(workload, i);
        struct prepared prepared;
        struct fault fault;
        pen.clip = box_intersect(shape_bounds(&shape, &style), screen);
        pen.paint.color = color_premultiply(workload->items[i].color);
        if (!shape_prepare(&shape, &style, pen.clip, &arena, &prepared, &fault) ||
            !workspace_reserve(&workspace, prepared.scratch, &fault))
            bench_fail("%s", fault.text);
        shape_draw(&pen, &shape, &style, prepared.data);
    }
    arena_reset(&arena, SIZE_MAX);
}

static void read_out(uint32_t *pixels)
{
    target_read(target, pixels);
}

const struct contender contender_direct = {
    "direct", false, ALL_ROWS, ALL_ROWS, start, stop, clear, draw, read_out,
};
