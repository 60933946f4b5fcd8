/* A parabola, a hyperbola and a tilted ellipse, as paths. Each is drawn around the origin of a
 * panel 240 units wide, with its foci marked; a transform fits the three to the screen. */
#include <math.h>
#include <rasterd.h>
#include <stdio.h>

enum {
    PANEL = 240,
    HALF = 100, /* from the origin to the end of an axis */
    GUIDE = 0x66739a,
};

static void draw_axes(rd_screen *screen, const char *name)
{
    char path[64];
    rd_width(screen, 1);
    for (int at = -HALF; at <= HALF; at += 20) {
        snprintf(path, sizeof path, "M%d -100 v200 M-100 %d h200", at, at);
        rd_color(screen, rd_rgb(at == 0 ? 0x3b4668 : 0x1a2138));
        rd_path(screen, path);
    }
    rd_color(screen, rd_rgb(0xdfe5f5));
    rd_text(screen, 0, HALF + 30, name);
}

static void draw_guide(rd_screen *screen, const char *path)
{
    rd_save(screen);
    rd_color(screen, rd_rgb(GUIDE));
    rd_dash(screen, (const double[]){4, 4}, 2, 0);
    rd_path(screen, path);
    rd_restore(screen);
}

static void draw_curve(rd_screen *screen, const char *path, uint32_t rgb)
{
    rd_color(screen, rd_rgb_alpha(rgb, 40));
    rd_fill_path(screen, path);
    rd_color(screen, rd_rgb(rgb));
    rd_width(screen, 2.5);
    rd_path(screen, path);
}

static void draw_focus(rd_screen *screen, double x, double y)
{
    char path[96];
    snprintf(path, sizeof path, "M%g %g a3 3 0 0 0 6 0 a3 3 0 0 0 -6 0", x - 3, y);
    rd_color(screen, rd_rgb(0xffffff));
    rd_fill_path(screen, path);
}

/* y = -x^2 / 80, since y grows downwards. A quadratic Bezier curve is exactly a parabola. */
static void draw_parabola(rd_screen *screen)
{
    draw_axes(screen, "parabola");
    draw_guide(screen, "M-100 20 H100"); /* the directrix */
    draw_curve(screen, "M-89.443 -100 Q0 100 89.443 -100", 0xffc857);
    draw_focus(screen, 0, -20);
}

/* x = a cosh t, y = b sinh t. No Bezier curve is a hyperbola, but short cubic pieces with the right
 * ends and tangents cannot be told from one. */
static void draw_hyperbola(rd_screen *screen)
{
    const double a = 30, b = 24, end = acosh(HALF / a), step = end / 4, handle = step / 3;
    char path[1024];
    int length = snprintf(path, sizeof path, "M%d %.3f", HALF, -b * sinh(end));
    for (int i = -4; i < 4; i++) {
        double s = i * step, t = s + step;
        length += snprintf(path + length, sizeof path - length, " C%.3f %.3f %.3f %.3f %.3f %.3f",
                           a * (cosh(s) + handle * sinh(s)), b * (sinh(s) + handle * cosh(s)),
                           a * (cosh(t) - handle * sinh(t)), b * (sinh(t) - handle * cosh(t)),
                           a * cosh(t), b * sinh(t));
    }
    draw_axes(screen, "hyperbola");
    draw_guide(screen, "M-100 -80 L100 80 M-100 80 L100 -80"); /* the asymptotes */
    for (int branch = 0; branch < 2; branch++) {
        draw_curve(screen, path, 0xff7a90);
        draw_focus(screen, hypot(a, b), 0);
        rd_scale(screen, -1, 1);
    }
}

/* Two arcs with radii 95 and 50. */
static void draw_ellipse(rd_screen *screen)
{
    draw_axes(screen, "ellipse");
    rd_rotate(screen, -30);
    draw_guide(screen, "M-95 0 H95 M0 -50 V50");
    draw_curve(screen, "M-95 0 A95 50 0 0 1 95 0 A95 50 0 0 1 -95 0 Z", 0x5ec8ff);
    draw_focus(screen, sqrt(95 * 95 - 50 * 50), 0);
    draw_focus(screen, -sqrt(95 * 95 - 50 * 50), 0);
}

int main(void)
{
    void (*const panels[])(rd_screen *) = {draw_parabola, draw_hyperbola, draw_ellipse};
    rd_screen *screen = rd_connect(NULL);
    double width = rd_screen_width(screen), height = rd_screen_height(screen);
    double scale = fmin(width / (3 * PANEL), height / (PANEL + 40));

    rd_clear(screen, rd_rgb(0x0d1120));
    rd_antialias(screen, true);
    rd_cap(screen, RD_CAP_ROUND);
    rd_font(screen, NULL, 16);
    rd_align(screen, RD_ALIGN_CENTER, RD_VALIGN_BASELINE);
    for (int i = 0; i < 3; i++) {
        rd_save(screen);
        rd_translate(screen, width / 2, height / 2);
        rd_scale(screen, scale, scale);
        rd_translate(screen, (i - 1) * PANEL + 0.5, -15.5);
        panels[i](screen);
        rd_restore(screen);
    }

    int status = rd_commit(screen);
    if (status < 0)
        fprintf(stderr, "conics: %s\n", rd_error(screen));
    rd_close(screen);
    return status < 0;
}
