/* Lines and triangles with a colour at each corner. A channel of a pixel is the weighted mean of
 * the corners' straight channels, rounded to nearest with halves up. */
#include "raster/exact/batch.h"
#include "raster/exact/divide.h"
#include "raster/exact/exact.h"
#include "raster/exact/line.h"
#include "raster/exact/visited.h"

/* The four channels of a colour, as fractions with one denominator. Each is a whole part and a
 * remainder. */
struct mean {
    int64_t whole[4], rest[4];
};

static struct mean mean_of(const uint32_t *colors, const int64_t *weights, int count, int64_t total,
                           bool rounded)
{
    struct mean mean;
    for (int channel = 0; channel < 4; channel++) {
        int64_t halves = rounded ? total : 0;
        for (int i = 0; i < count; i++)
            halves += 2 * weights[i] * (colors[i] >> 8 * channel & 255);
        mean.whole[channel] = divide_down(halves, 2 * total);
        mean.rest[channel] = halves - mean.whole[channel] * 2 * total;
    }
    return mean;
}

/* Gives the premultiplied colour, and moves on to the next pixel's. */
static inline uint32_t mean_step(struct mean *mean, const struct mean *step, int64_t total)
{
    uint32_t color = 0;
#pragma GCC unroll 4
    for (int channel = 0; channel < 4; channel++) {
        color |= (uint32_t)mean->whole[channel] << 8 * channel;
        int64_t rest = mean->rest[channel] + step->rest[channel] - 2 * total;
        int64_t borrow = rest >> 63;
        mean->rest[channel] = rest + (2 * total & borrow);
        mean->whole[channel] += step->whole[channel] + 1 + borrow;
    }
    return color >= 0xff000000 ? color : color_premultiply(color);
}

/* The side from corner `from` to corner `to`. `visited` may be NULL. */
static void draw_side(const struct pen *pen, struct visited *visited,
                      const struct shaded_points *shape, int from, int to, struct point shift)
{
    struct point start = point_add(shape->points[from], shift);
    struct point end = point_add(shape->points[to], shift);
    struct line_walk walk;
    if (!line_enter(&walk, start, end, visited ? visited->strip : pen->clip))
        return;
    if (pen->damage)
        line_mark(pen, start, end);
    uint32_t colors[2] = {shape->colors[walk.reversed ? to : from],
                          shape->colors[walk.reversed ? from : to]};
    int64_t total = max32(walk.length, 1);
    int64_t weights[2] = {total - walk.skipped, walk.skipped};
    struct mean mean = mean_of(colors, weights, 2, total, true);
    struct mean step = mean_of(colors, (const int64_t[]){-1, 1}, 2, total, false);
    do {
        uint32_t color = mean_step(&mean, &step, total);
        uint32_t *pixel = pixel_address(pen, walk.at.x, walk.at.y);
        if (!visited || visited_claim(visited, walk.at))
            *pixel = color >= 0xff000000 ? color : color_over(color, *pixel);
    } while (line_step(&walk));
}

void exact_shaded_line(const struct pen *pen, const struct shaded_points *line, struct point shift)
{
    if (pen->paint.replace)
        exact_line(pen, point_add(line->points[0], shift), point_add(line->points[1], shift));
    else
        draw_side(pen, NULL, line, 0, 1, shift);
}

/* A corner's weight is twice the area of the triangle that the pixel makes with the other two. */
struct corner_shader {
    struct shader shader;
    const uint32_t *colors;
    int64_t at_origin[3], per_x[3], per_y[3], total;
    struct mean step;
};

static void fetch_corners(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                          uint32_t *out)
{
    const struct corner_shader *corners = (const struct corner_shader *)shader;
    int64_t weights[3];
    for (int i = 0; i < 3; i++)
        weights[i] = corners->at_origin[i] + corners->per_x[i] * x + corners->per_y[i] * y;
    struct mean mean = mean_of(corners->colors, weights, 3, corners->total, true);
    for (int32_t i = 0; i < count; i++)
        out[i] = mean_step(&mean, &corners->step, corners->total);
}

static void fill_triangle(const struct pen *pen, const struct shaded_points *triangle,
                          struct point shift)
{
    const struct point *p = triangle->points;
    const uint32_t *colors = triangle->colors;
    int64_t area = (int64_t)(p[1].x - p[0].x) * (p[2].y - p[0].y) -
                   (int64_t)(p[2].x - p[0].x) * (p[1].y - p[0].y);
    if (area == 0)
        return;
    int64_t sign = area < 0 ? -1 : 1;
    struct corner_shader corners = {
        .shader = {.fetch = fetch_corners,
                   .opaque = (colors[0] & colors[1] & colors[2]) >= 0xff000000},
        .colors = colors,
        .total = area * sign,
    };
    for (int i = 0; i < 3; i++) {
        struct point a = point_add(p[(i + 1) % 3], shift), b = point_add(p[(i + 2) % 3], shift);
        corners.at_origin[i] = sign * ((int64_t)a.x * b.y - (int64_t)b.x * a.y);
        corners.per_x[i] = sign * (a.y - b.y);
        corners.per_y[i] = sign * (b.x - a.x);
    }
    corners.step = mean_of(colors, corners.per_x, 3, corners.total, false);

    struct pen shading = *pen;
    shading.paint = (struct paint){.shader = &corners.shader};
    exact_fill_polygon(&shading, p, 3, FILL_EVEN_ODD, shift);
}

void exact_shaded_triangle(const struct pen *pen, const struct shaded_points *triangle, bool fill,
                           struct point shift)
{
    if (pen->paint.replace && fill) {
        exact_fill_polygon(pen, triangle->points, 3, FILL_EVEN_ODD, shift);
    } else if (pen->paint.replace) {
        exact_polyline(pen, triangle->points, 3, true, shift);
    } else if (fill) {
        fill_triangle(pen, triangle, shift);
    } else {
        struct box visible = box_intersect(points_bounds(triangle->points, 3, shift), pen->clip);
        for (struct visited visited = visited_start(pen, visible); visited_next_strip(&visited);) {
            /* The corners are painted first, so that each keeps its own colour where sides
             * overlap. */
            for (int i = 0; i < 3; i++)
                draw_side(pen, &visited, triangle, i, i, shift);
            for (int i = 0; i < 3; i++)
                draw_side(pen, &visited, triangle, i, (i + 1) % 3, shift);
        }
    }
}
