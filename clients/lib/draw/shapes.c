/* The calls that draw shapes. The daemon checks their coordinates. */
#include "draw/frame.h"

_Static_assert(sizeof(rd_point) == sizeof(struct wire_point), "points are sent as they are");

#define POINTS_COMMAND(screen, name, command, points, count)                                     \
    do {                                                                                         \
        if (frame_check_array(screen, command, "points", points, count, WIRE_VERTICES_MAX))      \
            FRAME_COMMAND(screen, name, (const struct wire_point *)(points), (uint32_t)(count)); \
    } while (0)

#define TRIANGLE_COMMAND(screen, name, command, at, colors)                                        \
    do {                                                                                           \
        if (frame_check_array(screen, command, "corners", at, 3, 3) &&                             \
            frame_check_array(screen, command, "colours", colors, 3, 3))                           \
            FRAME_COMMAND(screen, name, (at)[0].x, (at)[0].y, (at)[1].x, (at)[1].y, (at)[2].x,     \
                          (at)[2].y, state_pack_color((colors)[0]), state_pack_color((colors)[1]), \
                          state_pack_color((colors)[2]));                                          \
    } while (0)

void rd_clear(rd_screen *screen, rd_rgba color)
{
    FRAME_COMMAND(screen, clear, state_pack_color(color));
}

void rd_pixel(rd_screen *screen, int x, int y)
{
    FRAME_COMMAND(screen, pixel, &(struct wire_point){x, y}, 1);
}

void rd_pixels(rd_screen *screen, const rd_point *points, size_t count)
{
    POINTS_COMMAND(screen, pixel, "pixel", points, count);
}

void rd_line(rd_screen *screen, int x0, int y0, int x1, int y1)
{
    FRAME_COMMAND(screen, line, x0, y0, x1, y1);
}

void rd_shaded_line(rd_screen *screen, int x0, int y0, int x1, int y1, rd_rgba color0,
                    rd_rgba color1)
{
    FRAME_COMMAND(screen, shaded_line, x0, y0, x1, y1, state_pack_color(color0),
                  state_pack_color(color1));
}

void rd_polyline(rd_screen *screen, const rd_point *points, size_t count)
{
    POINTS_COMMAND(screen, polyline, "polyline", points, count);
}

void rd_polygon(rd_screen *screen, const rd_point *points, size_t count)
{
    POINTS_COMMAND(screen, polygon, "polygon", points, count);
}

void rd_fill_polygon(rd_screen *screen, const rd_point *points, size_t count)
{
    POINTS_COMMAND(screen, fill_polygon, "fill-polygon", points, count);
}

void rd_triangle(rd_screen *screen, int x0, int y0, int x1, int y1, int x2, int y2)
{
    rd_polygon(screen, (rd_point[]){{x0, y0}, {x1, y1}, {x2, y2}}, 3);
}

void rd_fill_triangle(rd_screen *screen, int x0, int y0, int x1, int y1, int x2, int y2)
{
    rd_fill_polygon(screen, (rd_point[]){{x0, y0}, {x1, y1}, {x2, y2}}, 3);
}

void rd_shaded_triangle(rd_screen *screen, const rd_point corners[3], const rd_rgba colors[3])
{
    TRIANGLE_COMMAND(screen, shaded_triangle, "triangle", corners, colors);
}

void rd_fill_shaded_triangle(rd_screen *screen, const rd_point corners[3], const rd_rgba colors[3])
{
    TRIANGLE_COMMAND(screen, fill_shaded_triangle, "fill-triangle", corners, colors);
}

void rd_rect(rd_screen *screen, int x, int y, int width, int height)
{
    FRAME_COMMAND(screen, rect, x, y, width, height, 0);
}

void rd_fill_rect(rd_screen *screen, int x, int y, int width, int height)
{
    FRAME_COMMAND(screen, fill_rect, x, y, width, height, 0);
}

void rd_rounded_rect(rd_screen *screen, int x, int y, int width, int height, int radius)
{
    FRAME_COMMAND(screen, rect, x, y, width, height, radius);
}

void rd_fill_rounded_rect(rd_screen *screen, int x, int y, int width, int height, int radius)
{
    FRAME_COMMAND(screen, fill_rect, x, y, width, height, radius);
}

void rd_circle(rd_screen *screen, int cx, int cy, int radius)
{
    FRAME_COMMAND(screen, circle, cx, cy, radius);
}

void rd_fill_circle(rd_screen *screen, int cx, int cy, int radius)
{
    FRAME_COMMAND(screen, fill_circle, cx, cy, radius);
}

void rd_ellipse(rd_screen *screen, int cx, int cy, int rx, int ry)
{
    FRAME_COMMAND(screen, ellipse, cx, cy, rx, ry);
}

void rd_fill_ellipse(rd_screen *screen, int cx, int cy, int rx, int ry)
{
    FRAME_COMMAND(screen, fill_ellipse, cx, cy, rx, ry);
}

void rd_arc(rd_screen *screen, int cx, int cy, int radius, double start, double end)
{
    FRAME_COMMAND(screen, arc, start, end, cx, cy, radius);
}

void rd_fill_arc(rd_screen *screen, int cx, int cy, int radius, double start, double end)
{
    FRAME_COMMAND(screen, fill_arc, start, end, cx, cy, radius);
}

static bool shapes_check_neighbors(rd_screen *screen, const char *command, int neighbors)
{
    return screen && (neighbors == 4 || neighbors == 8 ||
                      frame_fail(screen, RD_ERROR_INVALID, "%s: neighbors must be 4 or 8, not %d",
                                 command, neighbors));
}

void rd_flood(rd_screen *screen, int x, int y, int neighbors)
{
    if (shapes_check_neighbors(screen, "flood", neighbors))
        FRAME_COMMAND(screen, flood, x, y, neighbors == 8);
}

void rd_boundary_fill(rd_screen *screen, int x, int y, rd_rgba boundary, int neighbors)
{
    if (shapes_check_neighbors(screen, "boundary-fill", neighbors))
        FRAME_COMMAND(screen, boundary_fill, x, y, neighbors == 8, state_pack_color(boundary));
}

void rd_copy(rd_screen *screen, int x, int y, int width, int height, int to_x, int to_y)
{
    FRAME_COMMAND(screen, copy, x, y, width, height, to_x, to_y);
}
