/* Filled polygons against XFillPolygon. */
#include "sheet.h"
#include "xvfb.h"

#include <string.h>

enum {
    WIDTH = 96,
    HEIGHT = 72,
    MOST_POINTS = 400
};

static void draw_both(struct xvfb *xvfb, const struct pen *pen, uint64_t *seed)
{
    static const int32_t margins[] = {-30, 0, 0, 20, 300, 8000};
    int32_t margin = margins[random_between(seed, 0, 5)];
    int32_t count = random_between(seed, 3, random_next(seed) % 20 ? 12 : MOST_POINTS);
    bool even_odd = random_next(seed) % 2;
    struct point ours[MOST_POINTS];
    XPoint theirs[MOST_POINTS];
    for (int32_t i = 0; i < count; i++) {
        theirs[i].x = ours[i].x = random_between(seed, -margin, WIDTH + margin);
        theirs[i].y = ours[i].y = random_between(seed, -margin, HEIGHT + margin);
    }
    exact_fill_polygon(pen, ours, count, even_odd ? FILL_EVEN_ODD : FILL_NON_ZERO,
                       (struct point){0, 0});
    XSetForeground(xvfb->display, xvfb->gc, pen->paint.color);
    XSetFillRule(xvfb->display, xvfb->gc, even_odd ? EvenOddRule : WindingRule);
    XFillPolygon(xvfb->display, xvfb->pixmap, xvfb->gc, theirs, count, Complex, CoordModeOrigin);
}

static void filled_polygons_equal_xfillpolygon(void **state)
{
    (void)state;
    static uint32_t theirs[WIDTH * HEIGHT];
    struct xvfb xvfb;
    if (!xvfb_start(&xvfb, WIDTH, HEIGHT))
        fail_msg("Xvfb did not start");
    struct pen pen = sheet_create(WIDTH, HEIGHT);
    pen.paint = (struct paint){.color = 0x123456, .replace = true};
    uint64_t seed = 11;
    int64_t painted = 0;
    for (int trial = 0; trial < 2000; trial++) {
        sheet_clear(&pen, 0);
        xvfb_clear(&xvfb);
        draw_both(&xvfb, &pen, &seed);
        assert_true(xvfb_read(&xvfb, theirs));
        if (memcmp(pen.pixels, theirs, sizeof theirs) != 0)
            fail_msg("polygon %d differs", trial);
        painted += sheet_count(&pen, 0x123456);
    }
    assert_true(painted > 1000000);
    sheet_destroy(&pen);
    xvfb_stop(&xvfb);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(filled_polygons_equal_xfillpolygon)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
