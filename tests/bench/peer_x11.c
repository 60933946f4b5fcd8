/* The X server's core drawing, on Xvfb through its socket. Xlib sends the requests in batches, and
 * there is one round trip for the whole workload. */
#include "../unit/exact/xvfb.h"
#include "bench.h"

static struct xvfb xvfb;
static Pixmap front;
static int users;

static void start(void)
{
    if (users++ > 0)
        return;
    if (!xvfb_start(&xvfb, TARGET_WIDTH, TARGET_HEIGHT))
        bench_fail("Xvfb did not start");
    front = XCreatePixmap(xvfb.display, xvfb.pixmap, TARGET_WIDTH, TARGET_HEIGHT, 24);
    XSetGraphicsExposures(xvfb.display, xvfb.gc, False);
}

static void stop(void)
{
    if (--users == 0)
        xvfb_stop(&xvfb);
}

static void clear(void)
{
    xvfb_clear(&xvfb);
}

static void fill_polygon(const int32_t *p)
{
    XPoint points[ITEM_POINTS];
    for (int i = 0; i < ITEM_POINTS; i++)
        points[i] = (XPoint){p[2 * i], p[2 * i + 1]};
    XFillPolygon(xvfb.display, xvfb.pixmap, xvfb.gc, points, ITEM_POINTS, Complex, CoordModeOrigin);
}

static void send_shapes(const struct workload *w)
{
    Display *display = xvfb.display;
    for (int i = 0; i < ITEM_COUNT; i++) {
        const int32_t *p = workload_points(w, i);
        int32_t x = w->items[i].x, y = w->items[i].y, rx = w->rx, ry = w->ry;
        XSetForeground(display, xvfb.gc, w->items[i].color & 0xffffff);
        if (w->row == ROW_LINE)
            XDrawLine(display, xvfb.pixmap, xvfb.gc, p[0], p[1], p[2], p[3]);
        else if (w->row == ROW_FILL_RECT)
            XFillRectangle(display, xvfb.pixmap, xvfb.gc, x, y, w->side, w->side);
        else if (w->row == ROW_FILL_POLYGON)
            fill_polygon(p);
        else if (w->row == ROW_FILL_CIRCLE)
            XFillArc(display, xvfb.pixmap, xvfb.gc, x - rx, y - ry, 2 * rx + 1, 2 * ry + 1, 0,
                     360 * 64);
        else
            XDrawArc(display, xvfb.pixmap, xvfb.gc, x - rx, y - ry, 2 * rx, 2 * ry, 0, 360 * 64);
    }
}

static void draw(const struct workload *workload)
{
    send_shapes(workload);
    XSync(xvfb.display, False);
}

/* What an X client must also do to show a frame whole, as the daemon does. */
static void draw_and_copy(const struct workload *workload)
{
    send_shapes(workload);
    XCopyArea(xvfb.display, xvfb.pixmap, front, xvfb.gc, 0, 0, TARGET_WIDTH, TARGET_HEIGHT, 0, 0);
    XSync(xvfb.display, False);
}

static void read_out(uint32_t *pixels)
{
    if (!xvfb_read(&xvfb, pixels))
        bench_fail("cannot read Xvfb's picture");
}

const struct contender contender_x11 = {
    "x11", true, EXACT_ROWS, ROW_BIT(FILL_RECT) | ROW_BIT(FILL_POLYGON), start, stop,
    clear, draw, read_out,
};

const struct contender contender_x11_copy = {
    "x11-copy", false,         EXACT_ROWS, ROW_BIT(FILL_RECT) | ROW_BIT(FILL_POLYGON), start, stop,
    clear,      draw_and_copy, read_out,
};
