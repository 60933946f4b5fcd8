/* End to end: the library, the socket, the commit and the flip on a virtual display. One daemon is
 * as it comes, with a thread for each core, and the other is held to one thread. */
#include "bench.h"

#include <rasterd.h>
#include <string.h>

static void commit(rd_screen *screen)
{
    if (rd_commit(screen) < 0)
        bench_fail("%s", rd_error(screen));
}

static rd_screen *start(const char *threads)
{
    rd_screen *screen = rd_connect_virtual(TARGET_WIDTH, TARGET_HEIGHT, BENCH_RASTERD,
                                           (const char *[]){"--threads", threads, NULL});
    commit(screen);
    return screen;
}

static void clear(rd_screen *screen)
{
    rd_clear(screen, rd_rgb(0));
    commit(screen);
}

static void draw_item(rd_screen *screen, const struct workload *workload, int index)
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

static void draw(rd_screen *screen, const struct workload *workload)
{
    rd_antialias(screen, workload->row >= ROW_AA_CIRCLE);
    rd_width(screen, workload->row == ROW_AA_STROKE ? STROKE_WIDTH : 1);
    for (int i = 0; i < ITEM_COUNT; i++)
        draw_item(screen, workload, i);
    commit(screen);
}

static void read_screen(rd_screen *screen, uint32_t *pixels)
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

#define DAEMON_CONTENDER(id, name, threads)                                                       \
    static rd_screen *id##_screen;                                                                \
    static void id##_start(void)                                                                  \
    {                                                                                             \
        id##_screen = start(threads);                                                             \
    }                                                                                             \
    static void id##_stop(void)                                                                   \
    {                                                                                             \
        rd_close(id##_screen);                                                                    \
    }                                                                                             \
    static void id##_clear(void)                                                                  \
    {                                                                                             \
        clear(id##_screen);                                                                       \
    }                                                                                             \
    static void id##_draw(const struct workload *workload)                                        \
    {                                                                                             \
        draw(id##_screen, workload);                                                              \
    }                                                                                             \
    static void id##_read(uint32_t *pixels)                                                       \
    {                                                                                             \
        read_screen(id##_screen, pixels);                                                         \
    }                                                                                             \
    const struct contender contender_##id = {                                                     \
        name, false, ALL_ROWS, ALL_ROWS, id##_start, id##_stop, id##_clear, id##_draw, id##_read, \
    }

DAEMON_CONTENDER(daemon, "daemon", "0");
DAEMON_CONTENDER(daemon_one_thread, "daemon-1", "1");
