/* pixman has no shapes but boxes. */
#include "bench.h"
#include "raster/color.h"

#include <pixman.h>
#include <stdlib.h>

static uint32_t *target;
static pixman_image_t *image;

static void start(void)
{
    target = target_create();
    image = pixman_image_create_bits(PIXMAN_x8r8g8b8, TARGET_WIDTH, TARGET_HEIGHT, target,
                                     TARGET_STRIDE * sizeof *target);
    if (!image)
        bench_fail("pixman made no image");
}

static void stop(void)
{
    pixman_image_unref(image);
    free(target);
}

static void clear(void)
{
    target_clear(target);
}

static void draw(const struct workload *w)
{
    for (const struct item *item = w->items; item < w->items + ITEM_COUNT; item++) {
        if (w->row == ROW_FILL_RECT) {
            pixman_fill(target, TARGET_STRIDE, 32, item->x, item->y, w->side, w->side, item->color);
            continue;
        }
        uint32_t c = color_premultiply(item->color);
        pixman_color_t color = {(c >> 16 & 255) * 257, (c >> 8 & 255) * 257, (c & 255) * 257,
                                (c >> 24) * 257};
        pixman_box32_t box = {item->x, item->y, item->x + w->side, item->y + w->side};
        pixman_image_fill_boxes(PIXMAN_OP_OVER, image, &color, 1, &box);
    }
}

static void read_out(uint32_t *pixels)
{
    target_read(target, pixels);
}

#define ROWS (ROW_BIT(FILL_RECT) | ROW_BIT(BLEND_RECT))

const struct contender contender_pixman = {
    "pixman", true, ROWS, ROWS, start, stop, clear, draw, read_out,
};
