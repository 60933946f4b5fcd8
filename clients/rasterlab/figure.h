/* A figure to rasterise, and the methods for each family of figures. */
#pragma once

#include <math.h>

#include "plot.h"

enum {
    FIGURE_COORDINATE = 8388607, /* the daemon's limits */
    FIGURE_RADIUS = 32767,
    FIGURE_POINTS = 1000,
    FIGURE_PIXELS = 1 << 22, /* in a line, or in the box around a polygon */
    FAMILY_METHODS = 6,
};

struct figure {
    const struct family *family;
    struct pixel points[FIGURE_POINTS]; /* the ends, the centre or the vertices */
    int count;
    int rx, ry;
    double step; /* degrees */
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
    int least_points, most_points, radii;
    struct method methods[FAMILY_METHODS];
    int method_count;
    int standard; /* the method that gives the daemon's pixels */

    /* Why the figure is too much work, or NULL. The function may be NULL too. */
    const char *(*refusal)(const struct figure *figure);

    /* From the pixel's centre to the true figure. */
    double (*distance)(const struct figure *figure, struct pixel pixel);
};

extern const struct family line_family, circle_family, ellipse_family, polygon_family;

/* Both corners are included. */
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

/* Halves go up. */
static inline int nearest(double value)
{
    return (int)floor(value + 0.5);
}

/* Bresenham's line, for the methods that join points. */
void line_join(struct plot *plot, struct pixel from, struct pixel to);

double line_distance(struct pixel from, struct pixel to, struct pixel pixel);
