/* libgd on a true-colour image. Blending is off for opaque rows, which is its faster way. */
#include "bench.h"

#include <gd.h>
#include <string.h>

static gdImagePtr image;

static void start(void)
{
    image = gdImageCreateTrueColor(TARGET_WIDTH, TARGET_HEIGHT);
    if (!image)
        bench_fail("libgd made no image");
    gdImageAlphaBlending(image, gdEffectReplace);
}

static void stop(void)
{
    gdImageDestroy(image);
}

static void clear(void)
{
    gdImageFilledRectangle(image, 0, 0, TARGET_WIDTH - 1, TARGET_HEIGHT - 1, 0);
}

static void fill_polygon(const int32_t *p, int color)
{
    gdPoint points[ITEM_POINTS];
    for (int i = 0; i < ITEM_POINTS; i++)
        points[i] = (gdPoint){p[2 * i], p[2 * i + 1]};
    gdImageFilledPolygon(image, points, ITEM_POINTS, color);
}

static void draw(const struct workload *w)
{
    for (int i = 0; i < ITEM_COUNT; i++) {
        const int32_t *p = workload_points(w, i);
        int x = w->items[i].x, y = w->items[i].y, color = w->items[i].color & 0xffffff;
        if (w->row == ROW_LINE)
            gdImageLine(image, p[0], p[1], p[2], p[3], color);
        else if (w->row == ROW_FILL_RECT)
            gdImageFilledRectangle(image, x, y, x + w->side - 1, y + w->side - 1, color);
        else if (w->row == ROW_FILL_POLYGON)
            fill_polygon(p, color);
        else if (w->row == ROW_FILL_CIRCLE)
            gdImageFilledEllipse(image, x, y, 2 * w->rx, 2 * w->ry, color);
        else
            gdImageEllipse(image, x, y, 2 * w->rx, 2 * w->ry, color);
    }
}

static void read_out(uint32_t *pixels)
{
    for (int y = 0; y < TARGET_HEIGHT; y++)
        memcpy(pixels + y * TARGET_WIDTH, image->tpixels[y], TARGET_WIDTH * sizeof *pixels);
}

const struct contender contender_gd = {
    "libgd", true, EXACT_ROWS, ROW_BIT(FILL_RECT), start, stop, clear, draw, read_out,
};
