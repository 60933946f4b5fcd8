/* Lists of pixels, and lists of joined lines. */
#include "raster/exact/batch.h"
#include "raster/exact/exact.h"
#include "raster/exact/line.h"
#include "raster/exact/visited.h"

static void mark_pixels(const struct pen *pen, const struct point *points, uint32_t count,
                        struct point shift)
{
    struct box pending = {0};
    for (uint32_t i = 0; i < count; i++) {
        struct point at = point_add(points[i], shift);
        if (box_holds(pen->clip, at.x, at.y))
            pending = gather_marks(pen, pending, box_at(at.x, at.y, 1, 1));
    }
    pen_mark(pen, pending);
}

void exact_pixels(const struct pen *pen, const struct point *points, uint32_t count,
                  struct point shift)
{
    if (pen->damage)
        mark_pixels(pen, points, count, shift);
    if (paint_is_store(&pen->paint)) {
        for (uint32_t i = 0; i < count; i++) {
            struct point at = point_add(points[i], shift);
            if (box_holds(pen->clip, at.x, at.y))
                *pixel_address(pen, at.x, at.y) = pen->paint.color;
        }
        return;
    }
    struct box visible = box_intersect(points_bounds(points, count, shift), pen->clip);
    for (struct visited visited = visited_start(pen, visible); visited_next_strip(&visited);) {
        for (uint32_t i = 0; i < count; i++) {
            struct point at = point_add(points[i], shift);
            if (box_holds(visited.strip, at.x, at.y) && visited_claim(&visited, at))
                paint_pixel(pen, at.x, at.y);
        }
    }
}

static void draw_line_once(const struct pen *pen, struct visited *visited, struct point from,
                           struct point to)
{
    struct line_walk walk;
    if (!line_enter(&walk, from, to, visited->strip))
        return;
    if (pen->damage)
        line_mark(pen, from, to);
    do {
        if (visited_claim(visited, walk.at))
            paint_pixel(pen, walk.at.x, walk.at.y);
    } while (line_step(&walk));
}

/* `visited` is NULL where painting a pixel twice does no harm. */
static void draw_lines(const struct pen *pen, struct visited *visited, const struct point *points,
                       uint32_t count, bool closed, struct point shift)
{
    struct box box = visited ? visited->strip : pen->clip;
    /* An open list begins with a line from its first point to itself, which adds nothing. */
    struct point from = point_add(points[closed ? count - 1 : 0], shift);
    for (uint32_t i = 0; i < count; i++) {
        struct point to = point_add(points[i], shift);
        if (max32(from.y, to.y) >= box.y0 && min32(from.y, to.y) < box.y1) {
            if (visited)
                draw_line_once(pen, visited, from, to);
            else
                exact_line(pen, from, to);
        }
        from = to;
    }
}

void exact_polyline(const struct pen *pen, const struct point *points, uint32_t count, bool closed,
                    struct point shift)
{
    if (count == 0)
        return;
    if (paint_is_store(&pen->paint)) {
        draw_lines(pen, NULL, points, count, closed, shift);
        return;
    }
    struct box visible = box_intersect(points_bounds(points, count, shift), pen->clip);
    for (struct visited visited = visited_start(pen, visible); visited_next_strip(&visited);)
        draw_lines(pen, &visited, points, count, closed, shift);
}
