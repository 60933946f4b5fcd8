/* Six ways to draw a circle. Inside each, x and y count from the centre. */
#include "figure.h"

/* y = sqrt(r^2 - x^2) at each x of a quadrant. Like the analytic line it has gaps where steep. */
static void circle_explicit(const struct figure *figure, struct plot *plot)
{
    struct pixel centre = figure->points[0];
    int r = figure->rx;
    for (int x = 0; x <= r; x++) {
        double y = sqrt(r * r - x * x);
        plot_four_ways(plot, centre, x, nearest(y));
        plot_trace(plot, "(%d,%d)\t%d\t%.3f", centre.x + x, centre.y + nearest(y), x, y);
    }
}

/* How many angles 0, step, 2 step, ... come before the full turn. */
static int angle_count(const struct figure *figure)
{
    return (int)ceil(360 / figure->step - 1e-6);
}

static struct pixel point_at(const struct figure *figure, struct plot *plot, double degrees)
{
    double x = figure->rx * cos(degrees * M_PI / 180), y = figure->rx * sin(degrees * M_PI / 180);
    struct pixel point = {figure->points[0].x + nearest(x), figure->points[0].y + nearest(y)};
    plot_trace(plot, "(%d,%d)\t%g\t%.3f\t%.3f", point.x, point.y, degrees, x, y);
    return point;
}

/* Plots (r cos t, r sin t) at each step of the angle. A fixed step suits only one radius: a smaller
 * circle repeats pixels, and a larger one has gaps. */
static void circle_parametric(const struct figure *figure, struct plot *plot)
{
    for (int i = 0, count = angle_count(figure); i < count; i++) {
        struct pixel point = point_at(figure, plot, i * figure->step);
        plot_pixel(plot, point.x, point.y);
    }
}

/* Joins the parametric points with lines. There are no gaps, but every corner is plotted twice, and
 * long sides cut inside the circle. */
static void circle_polyline(const struct figure *figure, struct plot *plot)
{
    struct pixel first = point_at(figure, plot, 0), from = first;
    for (int i = 1, count = angle_count(figure); i < count; i++) {
        struct pixel to = point_at(figure, plot, i * figure->step);
        line_join(plot, from, to);
        from = to;
    }
    line_join(plot, from, first);
}

/* Turns a point by 1/r radians, which is one pixel of arc, again and again through an octant. It
 * needs one sine and one cosine in all. */
static void circle_incremental(const struct figure *figure, struct plot *plot)
{
    struct pixel centre = figure->points[0];
    double x = 0, y = figure->rx;
    double angle = figure->rx ? 1 / y : 0, c = cos(angle), s = sin(angle);
    do {
        plot_eight_ways(plot, centre, nearest(x), nearest(y));
        plot_trace(plot, "(%d,%d)\t%.3f\t%.3f", centre.x + nearest(x), centre.y + nearest(y), x, y);
        double turned_x = x * c + y * s;
        y = y * c - x * s;
        x = turned_x;
    } while (angle > 0 && nearest(x) <= nearest(y));
}

/* The decision variable is x^2 + y^2 - r^2 at the midpoint of the two candidate pixels, less a
 * quarter to keep it an integer. */
static void circle_midpoint(const struct figure *figure, struct plot *plot)
{
    struct pixel centre = figure->points[0];
    int x = 0, y = figure->rx, decision = 1 - figure->rx;
    for (; x < y; x++) {
        bool inside = decision < 0;
        int increment = inside ? 2 * x + 3 : 2 * (x - y) + 5;
        plot_eight_ways(plot, centre, x, y);
        plot_decision(plot, centre.x + x, centre.y + y, decision, inside ? "x+1" : "x+1,y-1",
                      increment);
        decision += increment;
        y -= !inside;
    }
    if (x == y) {
        plot_eight_ways(plot, centre, x, y);
        plot_trace(plot, "(%d,%d)", centre.x + x, centre.y + y);
    }
}

/* The decision is the sum of x^2 + y^2 - r^2 at the two candidates. That is twice the midpoint's
 * decision plus one, so the pixels are the same. */
static void circle_bresenham(const struct figure *figure, struct plot *plot)
{
    struct pixel centre = figure->points[0];
    int y = figure->rx, decision = 3 - 2 * figure->rx;
    for (int x = 0; x <= y; x++) {
        int increment = decision < 0 ? 4 * x + 6 : 4 * (x - y) + 10;
        plot_eight_ways(plot, centre, x, y);
        if (x < y)
            plot_decision(plot, centre.x + x, centre.y + y, decision,
                          decision < 0 ? "x+1" : "x+1,y-1", increment);
        else
            plot_trace(plot, "(%d,%d)", centre.x + x, centre.y + y);
        y -= decision >= 0;
        decision += increment;
    }
}

static double distance(const struct figure *figure, struct pixel pixel)
{
    return fabs(hypot(pixel.x - figure->points[0].x, pixel.y - figure->points[0].y) - figure->rx);
}

const struct family circle_family = {
    .name = "circle",
    .arguments = "CX CY R",
    .min_points = 1,
    .max_points = 1,
    .radii = 1,
    .methods =
        {
            {"explicit", "y from the square root, mirrored four ways", "point\tx\ty",
             circle_explicit},
            {"parametric", "sine and cosine at every --step", "point\tangle\tx\ty",
             circle_parametric},
            {"polyline", "the same points, joined", "point\tangle\tx\ty", circle_polyline},
            {"incremental", "repeated rotation by 1/r", "point\tx\ty", circle_incremental},
            {"midpoint", "integers, from d = 1 - r", DECISION_COLUMNS, circle_midpoint},
            {"bresenham", "integers, from d = 3 - 2r", DECISION_COLUMNS, circle_bresenham},
        },
    .method_count = 6,
    .reference = 4,
    .distance = distance,
};
