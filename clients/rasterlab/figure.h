/* A figure to rasterise. A family is a kind of figure, such as the circle, and its methods are the
 * algorithms that can draw it. */
#pragma once

#include <math.h>

#include "plot.h"

enum {
    FIGURE_COORDINATE_MAX = 8388607, /* the daemon's limits */
    FIGURE_RADIUS_MAX = 32767,
    FIGURE_POINTS_MAX = 1000,
    FIGURE_PIXELS_MAX = 1 << 22, /* in a line, or in the box around a polygon */
    FAMILY_METHODS_MAX = 6,
};

struct figure {
    const struct family *family;
    struct pixel points[FIGURE_POINTS_MAX]; /* the ends, the centre or the vertices */
    int count;
    int rx, ry;
    double step; /* in degrees, for the parametric circles */
    bool non_zero;
};

struct method {
    const char *name;
    const char *summary;
    const char *columns; /* the heading of its trace */
    void (*run)(const struct figure *figure, struct plot *plot);
};

struct family {
    const char *name;
    const char *arguments;
    int min_points, max_points, radii;
    struct method methods[FAMILY_METHODS_MAX];
    int method_count;
    int reference; /* the method that gives the daemon's pixels */

    /* Returns an error message if the figure is too large to draw, and otherwise NULL. A family
     * with no such limit leaves this unset. */
    const char *(*check_size)(const struct figure *figure);

    /* The distance from the pixel's centre to the ideal figure. */
    double (*distance)(const struct figure *figure, struct pixel pixel);
};

extern const struct family line_family, circle_family, ellipse_family, polygon_family;

/* A bounding box. Both corners are inside it. */
struct extent {
    struct pixel low, high;
};

static inline struct extent figure_extent(const struct figure *figure)
{
    struct pixel low = figure->points[0], high = low;
    for (int i = 1; i < figure->count; i++) {
        struct pixel p = figure->points[i];
        low = (struct pixel){p.x < low.x ? p.x : low.x, p.y < low.y ? p.y : low.y};
        high = (struct pixel){p.x > high.x ? p.x : high.x, p.y > high.y ? p.y : high.y};
    }
    return (struct extent){{low.x - figure->rx, low.y - figure->ry},
                           {high.x + figure->rx, high.y + figure->ry}};
}

/* Rounds to the nearest integer, and a half upwards. */
static inline int nearest(double value)
{
    return (int)floor(value + 0.5);
}

/* Bresenham's line, for the methods that join points. */
void line_join(struct plot *plot, struct pixel from, struct pixel to);

/* The distance from a pixel to the segment between `from` and `to`. */
double line_distance(struct pixel from, struct pixel to, struct pixel pixel);
