/* Two ways to draw an ellipse with radii a and b. Both decide by the sign of
 *
 *     4 (b^2 x^2 + a^2 y^2 - a^2 b^2)
 *
 * at the midpoint of two candidate pixels: it is negative inside, and the 4 keeps it whole. */
#include <stdint.h>
#include <stdlib.h>

#include "figure.h"

/* Steps in x while the curve is shallow, then in y until it meets the axis. The slope is judged at
 * a midpoint, off the curve, so the switch can come too early: a flat ellipse loses its tips. */
static void ellipse_textbook(const struct figure *figure, struct plot *plot)
{
    struct pixel centre = figure->points[0];
    int64_t aa = (int64_t)figure->rx * figure->rx, bb = (int64_t)figure->ry * figure->ry;
    int x = 0, y = figure->ry;

    int64_t decision = 4 * bb - 4 * aa * y + aa;
    for (; 2 * bb * (x + 1) < aa * (2 * y - 1); x++) {
        bool inside = decision < 0;
        int64_t increment = 4 * bb * (2 * x + 3) - (inside ? 0 : 8 * aa * (y - 1));
        plot_four_ways(plot, centre, x, y);
        plot_decision(plot, centre.x + x, centre.y + y, decision, inside ? "x+1" : "x+1,y-1",
                      increment);
        decision += increment;
        y -= !inside;
    }

    decision = bb * (2 * x + 1) * (2 * x + 1) - 4 * aa * bb + 4 * aa * (y - 1) * (y - 1);
    for (; y > 0; y--) {
        bool inside = decision <= 0;
        int64_t increment = 4 * aa * (3 - 2 * y) + (inside ? 8 * bb * (x + 1) : 0);
        plot_four_ways(plot, centre, x, y);
        plot_decision(plot, centre.x + x, centre.y + y, decision, inside ? "x+1,y-1" : "y-1",
                      increment);
        decision += increment;
        x += inside;
    }
    plot_four_ways(plot, centre, x, 0);
    plot_trace(plot, "(%d,%d)", centre.x + x, centre.y);
}

/* A walk along a quadrant, from the end of one axis. Each step adds one to u, and v follows the
 * pixel nearest to the curve. u is x and v is y for the walk by columns, and the reverse for the
 * walk by rows. */
struct walk {
    int u, v, last_u;
    int64_t uu, vv; /* the squares of the radii along u and v */
    int64_t decision, increment;
};

static struct walk walk_start(int radius_u, int radius_v)
{
    int64_t uu = (int64_t)radius_u * radius_u, vv = (int64_t)radius_v * radius_v;
    return (struct walk){0, radius_v, radius_u, uu, vv, 4 * vv - 4 * uu * radius_v + uu, 0};
}

/* Takes one step. Returns false at the end of the quadrant, or where v would have to fall by two.
 * The curve is steep from there on, and the other walk plots it. */
static bool walk_step(struct walk *walk)
{
    bool falls = walk->decision > 0 && walk->v > 0;
    int64_t fall = falls ? 8 * walk->uu * (walk->v - 1) : 0;
    if (walk->u == walk->last_u || (fall > 0 && walk->decision > fall))
        return false;
    walk->increment = 4 * walk->vv * (2 * walk->u + 3) - fall;
    walk->decision += walk->increment;
    walk->u++;
    walk->v -= falls;
    return true;
}

/* The daemon's rule: the nearest pixel in every column and the nearest in every row. Each region is
 * walked from its own tip, so neither depends on where the other ends. */
static void ellipse_exact(const struct figure *figure, struct plot *plot)
{
    static const char *const moves[2][2] = {{"x+1", "x+1,y-1"}, {"y+1", "x-1,y+1"}};
    struct pixel centre = figure->points[0];
    int16_t column_y[FIGURE_RADIUS_MAX + 1]; /* what the first walk plotted */
    int columns = 0;

    for (int by_rows = 0; by_rows <= 1; by_rows++) {
        struct walk walk =
            by_rows ? walk_start(figure->ry, figure->rx) : walk_start(figure->rx, figure->ry);
        for (bool more = true; more;) {
            struct walk before = walk;
            int x = by_rows ? walk.v : walk.u, y = by_rows ? walk.u : walk.v;
            more = walk_step(&walk);
            if (!by_rows)
                column_y[columns++] = y;
            else if (x < columns && column_y[x] == y)
                continue;
            plot_four_ways(plot, centre, x, y);
            if (more)
                plot_decision(plot, centre.x + x, centre.y + y, before.decision,
                              moves[by_rows][before.v - walk.v], walk.increment);
            else
                plot_trace(plot, "(%d,%d)", centre.x + x, centre.y + y);
        }
    }
}

/* Within a quadrant, the distance from the pixel to (a cos t, b sin t) has one minimum. Bisection
 * on the sign of its derivative finds it. */
static double distance(const struct figure *figure, struct pixel pixel)
{
    double a = figure->rx, b = figure->ry, low = 0, high = M_PI / 2;
    double x = abs(pixel.x - figure->points[0].x), y = abs(pixel.y - figure->points[0].y);
    for (int i = 0; i < 32; i++) {
        double t = (low + high) / 2, c = cos(t), s = sin(t);
        if ((a * c - x) * a * s > (b * s - y) * b * c)
            low = t;
        else
            high = t;
    }
    return hypot(a * cos(low) - x, b * sin(low) - y);
}

const struct family ellipse_family = {
    .name = "ellipse",
    .arguments = "CX CY RX RY",
    .min_points = 1,
    .max_points = 1,
    .radii = 2,
    .methods =
        {
            {"textbook", "one loop that switches region once", DECISION_COLUMNS, ellipse_textbook},
            {"exact", "the nearest pixel in each column and each row", DECISION_COLUMNS,
             ellipse_exact},
        },
    .method_count = 2,
    .reference = 1,
    .distance = distance,
};
