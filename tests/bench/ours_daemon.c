/* End to end: the library, the socket, the commit and the flip on a virtual display. Like the X
 * server, the daemon draws with one thread. */
#include "bench.h"

#include <rasterd.h>
#include <string.h>

static rd_screen *screen;

static void commit(void)
{
    if (rd_commit(screen) < 0)
        bench_fail("%s", rd_error(screen));
}

static void start(void)
{
    screen = rd_connect_virtual(TARGET_WIDTH, TARGET_HEIGHT, BENCH_RASTERD,
                                (const char *[]){"--threads", "1", NULL});
    commit();
}

static void stop(void)
{
    rd_close(screen);
}

static void clear(void)
{
    rd_clear(screen, rd_rgb(0));
    commit();
}

static void draw_item(const struct workload *workload, int index)
{
    const struct item *item = &workload->items[index];
    const int32_t *at = workload_points(workload, index);
    rd_color(screen, rd_rgb_alpha(item->color, item->color >> 24));
    switch (workload->row) {
    case ROW_LINE:
    case ROW_AA_STROKE:
        rd_line(screen, at[0], at[1], at[2], at[3]);
        break;
    case ROW_CIRCLE:
        rd_circle(screen, item->x, item->y, workload->rx);
        break;
    case ROW_ELLIPSE:
        rd_ellipse(screen, item->x, item->y, workload->rx, workload->ry);
        break;
    case ROW_FILL_RECT:
    case ROW_BLEND_RECT:
        rd_fill_rect(screen, item->x, item->y, workload->side, workload->side);
        break;
    case ROW_FILL_CIRCLE:
    case ROW_AA_CIRCLE:
        rd_fill_circle(screen, item->x, item->y, workload->rx);
        break;
    default:
        rd_fill_polygon(screen, (const rd_point *)at, ITEM_POINTS);
    }
}

static void draw(const struct workload *workload)
{
    rd_antialias(screen, workload->row >= ROW_AA_CIRCLE);
    rd_width(screen, workload->row == ROW_AA_STROKE ? STROKE_WIDTH : 1);
    for (int i = 0; i < ITEM_COUNT; i++)
        draw_item(workload, i);
    commit();
}

static void read_screen(uint32_t *pixels)
{
    size_t stride;
    rd_picture *picture = rd_screenshot(screen);
    const char *rows = rd_picture_pixels(picture, &stride);
    if (!rows)
        bench_fail("%s", rd_error(screen));
    for (int y = 0; y < TARGET_HEIGHT; y++)
        memcpy(pixels + y * TARGET_WIDTH, rows + y * stride, TARGET_WIDTH * sizeof *pixels);
    rd_picture_free(picture);
}

const struct contender contender_daemon = {
    "end-to-end", false, ALL_ROWS, ALL_ROWS, start, stop, clear, draw, read_screen,
};
