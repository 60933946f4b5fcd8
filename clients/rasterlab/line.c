/* Three ways to draw a line. */
#include <stdlib.h>

#include "figure.h"

/* Evaluates y = mx + b at each x. A steep line crosses several rows a column, so it has gaps. */
static void line_analytic(const struct figure *figure, struct plot *plot)
{
    struct pixel from = figure->points[0], to = figure->points[1];
    if (from.x == to.x) { /* a vertical line has no slope */
        int step = to.y < from.y ? -1 : 1;
        for (int y = from.y; y != to.y + step; y += step) {
            plot_pixel(plot, from.x, y);
            plot_trace(plot, "(%d,%d)\t%d\t%d", from.x, y, from.x, y);
        }
        return;
    }
    double m = (double)(to.y - from.y) / (to.x - from.x), b = from.y - m * from.x;
    int step = to.x < from.x ? -1 : 1;
    for (int x = from.x; x != to.x + step; x += step) {
        double y = m * x + b;
        plot_pixel(plot, x, nearest(y));
        plot_trace(plot, "(%d,%d)\t%d\t%.3f", x, nearest(y), x, y);
    }
}

/* The digital differential analyser steps one pixel along the longer axis, and a fraction of one
 * along the other. It leaves no gaps, but accumulated rounding errors decide where a tie goes. */
static void line_dda(const struct figure *figure, struct plot *plot)
{
    struct pixel from = figure->points[0], to = figure->points[1];
    int dx = to.x - from.x, dy = to.y - from.y;
    int steps = abs(dx) > abs(dy) ? abs(dx) : abs(dy);
    double step_x = steps ? (double)dx / steps : 0, step_y = steps ? (double)dy / steps : 0;
    double x = from.x, y = from.y;
    for (int i = 0; i <= steps; i++) {
        plot_pixel(plot, nearest(x), nearest(y));
        plot_trace(plot, "(%d,%d)\t%.3f\t%.3f\t%.3f,%.3f", nearest(x), nearest(y), x, y, step_x,
                   step_y);
        x += step_x;
        y += step_y;
    }
}

static int greatest_common_divisor(int a, int b)
{
    while (b != 0) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static const char *move_name(struct pixel move)
{
    static const char *const names[3][3] = {
        {"", "", "x+1,y-1"},
        {"", "", "x+1"},
        {"x-1,y+1", "y+1", "x+1,y+1"},
    };
    return names[move.y + 1][move.x + 1];
}

/* Bresenham's algorithm uses only integers. The sign of the decision variable says on which side of
 * the midpoint between the two candidate pixels the line passes. On a tie the move is straight. */
static void bresenham(struct plot *plot, struct pixel from, struct pixel to, bool traced)
{
    int dx = to.x - from.x, dy = to.y - from.y;
    bool steep = abs(dy) > abs(dx);
    if ((steep ? dy : dx) < 0) { /* start at the same end either way, so that ties agree */
        from = to;
        dx = -dx;
        dy = -dy;
    }
    struct pixel straight = {!steep, steep}, diagonal = {dx < 0 ? -1 : 1, dy < 0 ? -1 : 1};
    int steps = steep ? dy : dx, sideways = abs(steep ? dx : dy);

    /* Reducing the slope to its lowest terms keeps the numbers in the trace small, and changes no
     * decision. */
    int divisor = steps ? greatest_common_divisor(steps, sideways) : 1;
    int run = steps / divisor, rise = sideways / divisor;
    int decision = 2 * rise - run;

    struct pixel at = from;
    for (int i = 0; i < steps; i++) {
        struct pixel move = decision > 0 ? diagonal : straight;
        int increment = decision > 0 ? 2 * (rise - run) : 2 * rise;
        plot_pixel(plot, at.x, at.y);
        if (traced)
            plot_decision(plot, at.x, at.y, decision, move_name(move), increment);
        at = (struct pixel){at.x + move.x, at.y + move.y};
        decision += increment;
    }
    plot_pixel(plot, at.x, at.y);
    if (traced)
        plot_trace(plot, "(%d,%d)", at.x, at.y);
}

static void line_bresenham(const struct figure *figure, struct plot *plot)
{
    bresenham(plot, figure->points[0], figure->points[1], true);
}

void line_join(struct plot *plot, struct pixel from, struct pixel to)
{
    bresenham(plot, from, to, false);
}

double line_distance(struct pixel from, struct pixel to, struct pixel pixel)
{
    double dx = to.x - from.x, dy = to.y - from.y, x = pixel.x - from.x, y = pixel.y - from.y;
    double square = dx * dx + dy * dy;
    double along = square > 0 ? fmin(fmax((x * dx + y * dy) / square, 0), 1) : 0;
    return hypot(x - along * dx, y - along * dy);
}

static double distance(const struct figure *figure, struct pixel pixel)
{
    return line_distance(figure->points[0], figure->points[1], pixel);
}

static const char *check_size(const struct figure *figure)
{
    struct extent box = figure_extent(figure);
    if (box.high.x - box.low.x >= FIGURE_PIXELS_MAX || box.high.y - box.low.y >= FIGURE_PIXELS_MAX)
        return "the line is longer than 4,194,304 pixels";
    return NULL;
}

const struct family line_family = {
    .name = "line",
    .arguments = "X0 Y0 X1 Y1",
    .min_points = 2,
    .max_points = 2,
    .methods =
        {
            {"analytic", "y = mx + b at each x; gaps when steep", "point\tx\ty", line_analytic},
            {"dda", "adds a fraction at each step", "point\tx\ty\tincrement", line_dda},
            {"bresenham", "integers only", DECISION_COLUMNS, line_bresenham},
        },
    .method_count = 3,
    .reference = 2,
    .check_size = check_size,
    .distance = distance,
};
