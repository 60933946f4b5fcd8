/* librasterd, the socket, and an unpaced daemon with one thread. */
#include "canvas.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "display/convert/convert.h"
#include "trial.h"

static rd_screen *screen;
static double font_size;
static clockid_t daemon_clock;
static rd_picture *pictures[CANVAS_PICTURES];
static rd_path_t *icons[CANVAS_ICONS], *line;

/* The daemon is this process's only child. */
static pid_t find_daemon(void)
{
    DIR *processes = opendir("/proc");
    trial_require(processes != NULL, "cannot list the processes");
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        if (pid > 0 && waitpid(pid, NULL, WNOHANG) == 0) {
            closedir(processes);
            return pid;
        }
    }
    trial_fail("cannot find the daemon's process");
}

static void open_screen(const struct panel *panel)
{
    char rotate[12];
    (void)snprintf(rotate, sizeof rotate, "%d", panel->rotate);
    bool sideways = convert_is_sideways(panel->rotate);
    screen = rd_connect_virtual(
        sideways ? panel->height : panel->width, sideways ? panel->width : panel->height,
        BENCH_RASTERD,
        (const char *[]){"--threads", "1", "--format", panel->format, "--rotate", rotate, NULL});
    trial_commit(screen);
    trial_require(clock_getcpuclockid(find_daemon(), &daemon_clock) == 0, "no CPU clock");
    rd_antialias(screen, true);
    rd_cap(screen, RD_CAP_ROUND);
    rd_join(screen, RD_JOIN_ROUND);
    rd_fill_rule(screen, RD_NON_ZERO);
    rd_font(screen, CANVAS_FONT, font_size = 24);
    line = rd_path_create(screen);
}

static void close_screen(void)
{
    rd_close(screen);
}

static void keep_picture(int id, const struct bitmap *bitmap)
{
    size_t stride;
    pictures[id] = rd_picture_create(screen, bitmap->width, bitmap->height,
                                     bitmap->opaque ? RD_FORMAT_XRGB : RD_FORMAT_ARGB);
    uint8_t *pixels = rd_picture_pixels(pictures[id], &stride);
    trial_require(pixels != NULL, "no picture");
    for (int32_t y = 0; y < bitmap->height; y++)
        memcpy(pixels + y * stride, bitmap->pixels + y * bitmap->width,
               bitmap->width * sizeof *bitmap->pixels);
    rd_picture_changed(pictures[id]);
}

static void keep_icon(int id, const struct icon *icon)
{
    const struct vec *p = icon->points;
    icons[id] = rd_path_create(screen);
    rd_path_move_to(icons[id], p->x, p->y);
    for (int i = 0; i < icon->cubics; i++, p += 3)
        rd_path_cubic_to(icons[id], p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
    rd_path_close(icons[id]);
}

static void keep_fade(struct box box)
{
    for (int id = 0; id < 2; id++) {
        rd_layer(screen, id ? "next" : "last", box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
        rd_draw_picture(screen, 0, 0, pictures[id], 0, 0);
    }
}

static void fill_box(struct box box)
{
    rd_fill_rect(screen, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
}

static void fill(struct box box, uint32_t color)
{
    rd_color(screen, rd_rgb(color));
    fill_box(box);
}

static void make_stops(rd_stop *stops, const uint32_t *colors)
{
    for (int i = 0; i < CANVAS_STOPS; i++)
        stops[i] = (rd_stop){i / (CANVAS_STOPS - 1.0), rd_rgb(colors[i])};
}

static void linear(struct box box, struct vec from, struct vec to, const uint32_t *colors)
{
    rd_stop stops[CANVAS_STOPS];
    make_stops(stops, colors);
    rd_gradient_linear(screen, from.x, from.y, to.x, to.y, stops, CANVAS_STOPS);
    fill_box(box);
}

static void radial(struct box box, struct vec centre, double radius, const uint32_t *colors)
{
    rd_stop stops[CANVAS_STOPS];
    make_stops(stops, colors);
    rd_gradient_radial(screen, centre.x, centre.y, radius, stops, CANVAS_STOPS);
    fill_box(box);
}

static void arc(struct point centre, int32_t radius, double from, double to, double width,
                uint32_t color)
{
    rd_color(screen, rd_rgb(color));
    rd_width(screen, width);
    rd_arc(screen, centre.x, centre.y, radius, from, to);
}

static void polyline(const struct vec *points, size_t count, double width, uint32_t color)
{
    rd_color(screen, rd_rgb(color));
    rd_width(screen, width);
    _Static_assert(sizeof(struct vec) == sizeof(rd_vector), "both are two doubles");
    rd_path_clear(line);
    rd_path_lines_to(line, (const rd_vector *)points, count);
    rd_stroke_kept_path(screen, line);
}

static void icon(int id, struct point at, uint32_t color)
{
    rd_color(screen, rd_rgb(color));
    rd_save(screen);
    rd_translate(screen, at.x, at.y);
    rd_fill_kept_path(screen, icons[id]);
    rd_restore(screen);
}

static void card(struct box box, int32_t radius, uint32_t color, uint32_t border_color)
{
    rd_color(screen, rd_rgb(color));
    rd_fill_rounded_rect(screen, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, radius);
    rd_color(screen, rd_rgb(border_color));
    rd_width(screen, CARD_BORDER);
    rd_rounded_rect(screen, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, radius);
}

static void picture(int id, const struct matrix *m, struct box clip)
{
    rd_save(screen);
    rd_clip(screen, clip.x0, clip.y0, clip.x1 - clip.x0, clip.y1 - clip.y0);
    rd_transform(screen, m->xx, m->yx, m->xy, m->yy, m->x0, m->y0);
    rd_draw_picture(screen, 0, 0, pictures[id], 0, 0);
    rd_restore(screen);
}

static void text(struct point baseline, double size, const char *words, uint32_t color)
{
    rd_color(screen, rd_rgb(color));
    if (size != font_size)
        rd_font(screen, NULL, font_size = size);
    rd_text(screen, baseline.x, baseline.y, words);
}

static void fade(int opacity)
{
    rd_layer_opacity(screen, "next", opacity / 255.0);
}

static void clipped_picture(int id, struct point at, struct box box, int32_t radius)
{
    rd_save(screen);
    rd_clip_rect(screen, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, radius);
    rd_draw_picture(screen, at.x, at.y, pictures[id], 0, 0);
    rd_restore(screen);
}

static void shadowed_card(struct box box, int32_t radius, uint32_t color,
                          const struct card_shadow *shadow)
{
    rd_color(screen, rd_rgb(color));
    rd_shadow(screen, 0, shadow->drop, shadow->blur, (rd_rgba){0, 0, 0, shadow->alpha});
    rd_fill_rounded_rect(screen, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, radius);
    rd_shadow_off(screen);
}

static void show(struct box changed)
{
    (void)changed;
    trial_commit(screen);
}

static void read_screen(uint32_t *pixels)
{
    size_t stride;
    rd_picture *shot = rd_screenshot(screen);
    const uint8_t *from = rd_picture_pixels(shot, &stride);
    trial_require(from != NULL, "no screenshot");
    int width = rd_picture_width(shot);
    for (int y = 0; y < rd_picture_height(shot); y++)
        memcpy(pixels + y * width, from + y * stride, width * sizeof *pixels);
    rd_picture_free(shot);
}

static uint64_t daemon_cpu_time(void)
{
    return trial_clock(daemon_clock);
}

const struct canvas canvas_rasterd = {
    "rasterd",    open_screen,     close_screen,
    keep_picture, keep_icon,       keep_fade,
    fill,         linear,          radial,
    arc,          polyline,        icon,
    card,         picture,         text,
    fade,         clipped_picture, shadowed_card,
    show,         read_screen,     daemon_cpu_time,
};
