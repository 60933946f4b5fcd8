/* Shapes in whole pixels, by the rules of docs/pixels.md. Each function paints a pixel at most
 * once, marks what it paints (see pen_mark), and takes time in proportion to the visible part.
 * Coordinates lie within +-2^24. `shift` is added to every point. */
#pragma once

#include "raster/shape.h"

void exact_pixels(const struct pen *pen, const struct point *points, uint32_t count,
                  struct point shift);
void exact_line(const struct pen *pen, struct point from, struct point to);
void exact_shaded_line(const struct pen *pen, const struct shaded_points *line, struct point shift);
void exact_polyline(const struct pen *pen, const struct point *points, uint32_t count, bool closed,
                    struct point shift);
void exact_fill_polygon(const struct pen *pen, const struct point *points, uint32_t count,
                        enum fill_rule rule, struct point shift);
void exact_shaded_triangle(const struct pen *pen, const struct shaded_points *triangle, bool fill,
                           struct point shift);

/* The corners are quarters of the circle of that radius, cut down to fit the box. */
void exact_rect(const struct pen *pen, struct box box, int32_t radius, bool fill);
void exact_circle(const struct pen *pen, struct point centre, int32_t radius, bool fill);
void exact_ellipse(const struct pen *pen, struct point centre, int32_t rx, int32_t ry, bool fill);

/* The pixels of the circle, or of the filled circle, that lie between the two angles. */
void exact_arc(const struct pen *pen, const struct arc *arc, bool fill, struct point shift);

/* How many bytes of scratch memory the pen's workspace needs for a call with that many points. */
size_t exact_scratch(uint32_t count);
