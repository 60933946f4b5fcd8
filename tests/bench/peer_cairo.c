/* Cairo's image back end. */
#include "bench.h"

#include <cairo.h>
#include <math.h>
#include <stdlib.h>

static uint32_t *target;
static cairo_surface_t *surface;
static cairo_t *cr;

static void start(void)
{
    target = target_create();
    surface = cairo_image_surface_create_for_data((unsigned char *)target, CAIRO_FORMAT_RGB24,
                                                  TARGET_WIDTH, TARGET_HEIGHT,
                                                  TARGET_STRIDE * sizeof *target);
    cr = cairo_create(surface);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_width(cr, STROKE_WIDTH);
}

static void stop(void)
{
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    free(target);
}

static void clear(void)
{
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_paint(cr);
}

static void draw(const struct workload *w)
{
    for (int i = 0; i < ITEM_COUNT; i++) {
        const struct item *item = &w->items[i];
        const double *p = workload_path(w, i);
        uint32_t c = item->color;
        cairo_set_source_rgba(cr, (c >> 16 & 255) / 255.0, (c >> 8 & 255) / 255.0,
                              (c & 255) / 255.0, (c >> 24) / 255.0);
        for (int k = 0; k < w->point_count; k++)
            cairo_line_to(cr, p[2 * k], p[2 * k + 1]);
        if (w->row == ROW_AA_CIRCLE)
            cairo_arc(cr, item->x + 0.5, item->y + 0.5, w->rx + 0.5, 0, 2 * M_PI);
        else if (w->point_count == 0)
            cairo_rectangle(cr, item->x, item->y, w->side, w->side);
        (w->row == ROW_AA_STROKE ? cairo_stroke : cairo_fill)(cr);
    }
    cairo_surface_flush(surface);
}

static void read_out(uint32_t *pixels)
{
    target_read(target, pixels);
}

const struct contender contender_cairo = {
    "cairo", true,     ROW_BIT(FILL_RECT) | SMOOTH_ROWS, ROW_BIT(FILL_RECT), start, stop, clear,
    draw,    read_out,
};
