#include "dashboard_draw.h"

#include <math.h>
#include <stdio.h>

enum {
    BACKGROUND = 0x0a101d,
    CARD = 0x131c2e,
    TRACK = 0x222f48,
    DIM = 0x8494b2,
    BRIGHT = 0xf1f5fc,
    GOOD = 0x3ddc97,
};

static const struct gauge {
    const char *name, *unit;
    double most;
    int decimals;
    uint32_t from, to; /* colours along the dial */
} gauges[DASHBOARD_GAUGES] = {
    {"Flow", "m³/h", 400, 0, 0x2f6bff, 0x35d6f5},
    {"Pressure", "bar", 8, 1, 0x7c4dff, 0xe879f9},
    {"Motor", "°C", 120, 0, 0xff5d5d, 0xffc24b},
    {"Reservoir", "% full", 100, 0, 0x0ea5a0, 0x7bf1a8},
};

struct box {
    int x, y, width, height;
};

/* Lengths are written for 1280x720, or 720x1280 upright, and multiplied by `unit`. */
struct layout {
    double unit;
    struct box header, gauges[DASHBOARD_GAUGES], chart;
};

static int px(double length)
{
    return (int)lround(length);
}

static struct layout lay_out(const rd_screen *screen)
{
    int width = rd_screen_width(screen), height = rd_screen_height(screen);
    bool upright = height > width;
    int columns = upright ? 2 : 4, rows = DASHBOARD_GAUGES / columns;
    struct layout layout = {
        .unit = fmin(width / (upright ? 720.0 : 1280), height / (upright ? 1280.0 : 720))};
    int margin = px(28 * layout.unit), gap = px(18 * layout.unit), top = px(92 * layout.unit);
    int across = (width - 2 * margin + gap) / columns, down = px(height * (upright ? 0.26 : 0.42));
    int inner = across * columns - gap, chart_top = top + rows * down;

    layout.header = (struct box){margin, 0, inner, top};
    for (int i = 0; i < DASHBOARD_GAUGES; i++)
        layout.gauges[i] = (struct box){margin + i % columns * across, top + i / columns * down,
                                        across - gap, down - gap};
    layout.chart = (struct box){margin, chart_top, inner, height - margin - chart_top};
    return layout;
}

static void label(rd_screen *screen, double x, double y, enum rd_align align, const char *font,
                  double size, uint32_t color, const char *text)
{
    rd_font(screen, font, fmax(size, 1));
    rd_align(screen, align, RD_VALIGN_MIDDLE);
    rd_color(screen, rd_rgb(color));
    rd_text(screen, round(x), round(y), text);
}

static const char plain[] = "DejaVu Sans", bold[] = "DejaVu Sans Bold";

/* Wipes a part of a card, and keeps the drawing inside it until rd_restore. */
static void begin_part(rd_screen *screen, struct box box)
{
    rd_save(screen);
    rd_clip(screen, box.x, box.y, box.width, box.height);
    rd_clear(screen, rd_rgb(CARD));
    rd_antialias(screen, true);
    rd_cap(screen, RD_CAP_ROUND);
    rd_join(screen, RD_JOIN_ROUND);
}

static struct box inset(struct box box, int left, int top, int right, int bottom)
{
    return (struct box){box.x + left, box.y + top, px(fmax(box.width - left - right, 0)),
                        px(fmax(box.height - top - bottom, 0))};
}

/* The ticks up to the reading are bright, and the rest are faint. */
static void draw_ticks(rd_screen *screen, int cx, int cy, double radius, double share)
{
    rd_path_t *bright = rd_path_create(screen), *faint = rd_path_create(screen);
    for (int i = 0; i <= 40; i++) {
        double angle = (135 + 270 * i / 40.0) * M_PI / 180;
        double outer = radius * 0.84, inner = radius * (i % 10 ? 0.80 : 0.75);
        rd_path_t *ticks = i <= share * 40 ? bright : faint;
        rd_path_move_to(ticks, cx + 0.5 + inner * cos(angle), cy + 0.5 + inner * sin(angle));
        rd_path_line_to(ticks, cx + 0.5 + outer * cos(angle), cy + 0.5 + outer * sin(angle));
    }
    rd_width(screen, radius * 0.014);
    rd_color(screen, rd_rgb_alpha(DIM, 230));
    rd_stroke_kept_path(screen, bright);
    rd_color(screen, rd_rgb_alpha(DIM, 70));
    rd_stroke_kept_path(screen, faint);
    rd_path_free(bright);
    rd_path_free(faint);
}

static void draw_dial(rd_screen *screen, const struct gauge *gauge, int cx, int cy, int radius,
                      double share)
{
    double end = 135 + 270 * share;
    rd_width(screen, radius * 0.13);
    rd_color(screen, rd_rgb(TRACK));
    rd_arc(screen, cx, cy, radius, 135, 405);
    rd_stop stops[] = {{0, rd_rgb(gauge->from)}, {1, rd_rgb(gauge->to)}};
    rd_gradient_linear(screen, cx - radius, cy + radius * 0.5, cx + radius * 0.7, cy - radius * 0.4,
                       stops, 2);
    rd_arc(screen, cx, cy, radius, 135, end);

    /* Moving the origin puts the knob between pixels, so that it moves smoothly. */
    rd_save(screen);
    rd_translate(screen, cx + radius * cos(end * M_PI / 180), cy + radius * sin(end * M_PI / 180));
    rd_color(screen, rd_rgb_alpha(gauge->to, 60));
    rd_fill_circle(screen, 0, 0, px(radius * 0.15));
    rd_color(screen, rd_rgb(BRIGHT));
    rd_fill_circle(screen, 0, 0, px(radius * 0.08));
    rd_restore(screen);
    draw_ticks(screen, cx, cy, radius, share);
}

void dashboard_draw_gauge(rd_screen *screen, const struct dashboard *board, int index)
{
    const struct gauge *gauge = &gauges[index];
    struct layout layout = lay_out(screen);
    int edge = px(12 * layout.unit);
    struct box box = inset(layout.gauges[index], edge, px(46 * layout.unit), edge, edge);
    int radius = px(fmin(box.width / 2.5, box.height / 2.22));
    int cx = box.x + box.width / 2, cy = box.y + box.height / 2 + px(radius * 0.08);
    char text[32];

    begin_part(screen, box);
    draw_dial(screen, gauge, cx, cy, radius, fmin(fmax(board->values[index] / gauge->most, 0), 1));
    snprintf(text, sizeof text, "%.*f", gauge->decimals, board->values[index]);
    label(screen, cx, cy - radius * 0.04, RD_ALIGN_CENTER, bold, radius * 0.48, BRIGHT, text);
    label(screen, cx, cy + radius * 0.34, RD_ALIGN_CENTER, plain, radius * 0.16, DIM, gauge->unit);
    snprintf(text, sizeof text, "%g", gauge->most);
    double ends = cy + radius * 0.9;
    label(screen, cx - radius * 0.64, ends, RD_ALIGN_CENTER, plain, radius * 0.125, DIM, "0");
    label(screen, cx + radius * 0.64, ends, RD_ALIGN_CENTER, plain, radius * 0.125, DIM, text);
    rd_restore(screen);
}

static struct box plot_of(const struct layout *layout)
{
    double u = layout->unit;
    return inset(layout->chart, px(70 * u), px(62 * u), px(56 * u), px(44 * u));
}

/* A path takes fractions, which keeps a shallow curve smooth. */
static void draw_series(rd_screen *screen, struct box plot, double unit, const struct gauge *gauge,
                        const double *history)
{
    rd_vector points[DASHBOARD_HISTORY];
    int right = plot.x + plot.width, bottom = plot.y + plot.height;
    for (int i = 0; i < DASHBOARD_HISTORY; i++)
        points[i] = (rd_vector){plot.x + plot.width * i / (DASHBOARD_HISTORY - 1.0),
                                bottom - plot.height * fmin(fmax(history[i] / gauge->most, 0), 1)};

    rd_path_t *path = rd_path_create(screen);
    rd_path_lines_to(path, points, DASHBOARD_HISTORY);
    rd_path_line_to(path, right, bottom);
    rd_path_line_to(path, plot.x, bottom);
    rd_stop fade[] = {{0, rd_rgb_alpha(gauge->from, 130)}, {1, rd_rgb_alpha(gauge->from, 0)}};
    rd_gradient_linear(screen, 0, plot.y, 0, bottom, fade, 2);
    rd_fill_kept_path(screen, path);

    rd_path_clear(path);
    rd_path_lines_to(path, points, DASHBOARD_HISTORY);
    rd_color(screen, rd_rgb(gauge->to));
    rd_width(screen, fmax(2.5 * unit, 1));
    rd_stroke_kept_path(screen, path);
    rd_path_free(path);
    rd_fill_circle(screen, right, px(points[DASHBOARD_HISTORY - 1].y), px(5 * unit));
}

void dashboard_draw_chart(rd_screen *screen, const struct dashboard *board)
{
    struct layout layout = lay_out(screen);
    struct box plot = plot_of(&layout);
    int spill = -px(7 * layout.unit), thin = px(fmax(layout.unit, 1));
    begin_part(screen, inset(plot, spill, spill, spill, spill));
    rd_color(screen, rd_rgb(TRACK));
    for (int i = 0; i <= 4; i++)
        rd_fill_rect(screen, plot.x, plot.y + plot.height * i / 4, plot.width, thin);
    for (int i = 0; i < DASHBOARD_SERIES; i++)
        draw_series(screen, plot, layout.unit, &gauges[i], board->history[i]);
    rd_restore(screen);
}

static void draw_axes(rd_screen *screen, const struct layout *layout)
{
    static const char *const times[] = {"60 s ago", "45", "30", "15", "now"};
    struct box plot = plot_of(layout), card = layout->chart;
    double u = layout->unit;
    for (int i = 0; i <= 4; i++) {
        char text[32];
        double y = plot.y + plot.height * (4 - i) / 4.0;
        snprintf(text, sizeof text, "%g", gauges[0].most * i / 4);
        label(screen, plot.x - 16 * u, y, RD_ALIGN_RIGHT, plain, 13 * u, DIM, text);
        snprintf(text, sizeof text, "%g", gauges[1].most * i / 4);
        label(screen, plot.x + plot.width + 20 * u, y, RD_ALIGN_LEFT, plain, 13 * u, DIM, text);
        label(screen, plot.x + plot.width * i / 4.0, plot.y + plot.height + 22 * u, RD_ALIGN_CENTER,
              plain, 13 * u, DIM, times[i]);
    }
    for (int i = 0; i < DASHBOARD_SERIES; i++) {
        char text[32];
        double x = card.x + card.width - (290 - 146 * i) * u, y = card.y + 30 * u;
        rd_color(screen, rd_rgb(gauges[i].to));
        rd_fill_rounded_rect(screen, px(x), px(y - 2 * u), px(16 * u), px(4 * u), px(2 * u));
        snprintf(text, sizeof text, "%s, %s", gauges[i].name, gauges[i].unit);
        label(screen, x + 25 * u, y, RD_ALIGN_LEFT, plain, 14 * u, DIM, text);
    }
}

static void draw_card(rd_screen *screen, struct box box, double u, const char *title)
{
    int radius = px(16 * u), rim = px(fmax(u, 1));
    struct box face = inset(box, rim, rim, rim, rim);
    rd_color(screen, rd_rgb(TRACK));
    rd_fill_rounded_rect(screen, box.x, box.y, box.width, box.height, radius + rim);
    rd_color(screen, rd_rgb(CARD));
    rd_fill_rounded_rect(screen, face.x, face.y, face.width, face.height, radius);
    label(screen, box.x + 22 * u, box.y + 30 * u, RD_ALIGN_LEFT, bold, 16 * u, BRIGHT, title);
}

static void draw_header(rd_screen *screen, struct box box, double u)
{
    double right = box.x + box.width, middle = box.height * 0.52;
    rd_save(screen);
    rd_translate(screen, box.x, middle - 22 * u);
    rd_scale(screen, u, u);
    rd_stop blue[] = {{0, rd_rgb(gauges[0].to)}, {1, rd_rgb(gauges[0].from)}};
    rd_gradient_linear(screen, 0, 0, 44, 44, blue, 2);
    rd_fill_rounded_rect(screen, 0, 0, 44, 44, 12);
    rd_color(screen, rd_rgb(BRIGHT));
    rd_fill_path(screen, "M22 8 c5 7 10 12 10 18 a10 10 0 0 1 -20 0 c0 -6 5 -11 10 -18 z");
    rd_restore(screen);
    label(screen, box.x + 60 * u, middle - 10 * u, RD_ALIGN_LEFT, bold, 23 * u, BRIGHT,
          "Pump station 4");
    label(screen, box.x + 60 * u, middle + 15 * u, RD_ALIGN_LEFT, plain, 14 * u, DIM,
          "North reservoir · main line");

    rd_color(screen, rd_rgb_alpha(GOOD, 36));
    rd_fill_rounded_rect(screen, px(right - 132 * u), px(middle - 18 * u), px(132 * u), px(36 * u),
                         px(18 * u));
    label(screen, right - 93 * u, middle, RD_ALIGN_LEFT, bold, 15 * u, GOOD, "Running");
    rd_fill_circle(screen, px(right - 109 * u), px(middle), px(5 * u));
}

void dashboard_draw(rd_screen *screen, const struct dashboard *board)
{
    struct layout layout = lay_out(screen);
    rd_save(screen);
    rd_clear(screen, rd_rgb(BACKGROUND));
    rd_antialias(screen, true);
    draw_header(screen, layout.header, layout.unit);
    for (int i = 0; i < DASHBOARD_GAUGES; i++) {
        draw_card(screen, layout.gauges[i], layout.unit, gauges[i].name);
        dashboard_draw_gauge(screen, board, i);
    }
    draw_card(screen, layout.chart, layout.unit, "Last minute");
    draw_axes(screen, &layout);
    dashboard_draw_chart(screen, board);
    rd_restore(screen);
}
