/* Colour interpolation: a fan of lines in all eight octants, and a wheel of shaded triangles. */
#include <math.h>
#include <rasterd.h>
#include <stdio.h>

enum {
    RAYS = 144,
    SECTORS = 12
};

/* The colour wheel, for `turns` from 0 to 1. */
static rd_rgba hue(double turns)
{
    uint32_t rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
        double away = fabs(remainder(turns - channel / 3.0, 1));
        rgb = rgb << 8 | (uint32_t)lround(255 * fmin(fmax(2 - 6 * away, 0), 1));
    }
    return rd_rgb(rgb);
}

static rd_point polar(double radius, double turns)
{
    return (rd_point){lround(radius * cos(turns * 2 * M_PI)),
                      lround(radius * sin(turns * 2 * M_PI))};
}

static void draw_fan(rd_screen *screen, double radius)
{
    for (int i = 0; i < RAYS; i++) {
        double turns = (double)i / RAYS;
        /* Rays start at three depths, so that they do not crowd into a blot at the hub. */
        rd_point from = polar(radius * (i % 6 == 0 ? 0.06 : i % 2 == 0 ? 0.25 : 0.5), turns);
        rd_point to = polar(radius, turns);
        rd_shaded_line(screen, from.x, from.y, to.x, to.y, rd_rgb(0xffffff), hue(turns));
    }
}

/* Triangles that share an edge meet with no gap and no overlap. */
static void draw_wheel(rd_screen *screen, double radius)
{
    for (int i = 0; i < SECTORS; i++) {
        double from = (double)i / SECTORS, to = (i + 1.0) / SECTORS, middle = (from + to) / 2;
        rd_point corners[3] = {polar(radius * 0.72, from), polar(radius * 0.72, to), {0, 0}};
        rd_rgba colors[3] = {hue(from), hue(to), rd_rgb(0xffffff)};
        rd_fill_shaded_triangle(screen, corners, colors);

        corners[2] = polar(radius, middle);
        colors[2] = rd_rgb(0x20263c);
        rd_fill_shaded_triangle(screen, corners, colors);
        colors[2] = hue(middle);
        rd_shaded_triangle(screen, corners, colors);
    }
}

int main(void)
{
    rd_screen *screen = rd_connect(NULL);
    int width = rd_screen_width(screen), height = rd_screen_height(screen);
    double radius = 0.9 * fmin(width / 4.0, height / 2.0);

    rd_clear(screen, rd_rgb(0x0d1120));
    rd_translate(screen, floor(width / 4.0), floor(height / 2.0));
    draw_fan(screen, radius);
    rd_translate(screen, floor(width / 2.0), 0);
    draw_wheel(screen, radius);

    int status = rd_commit(screen);
    if (status < 0)
        fprintf(stderr, "fan: %s\n", rd_error(screen));
    rd_close(screen);
    return status < 0;
}
