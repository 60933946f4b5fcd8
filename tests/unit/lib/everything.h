/* One of nearly every call, none of which may crash whatever has become of the screen. */
#pragma once

#include "rasterd.h"

/* fontconfig's parser loses a few hundred bytes of its own configuration. */
/* NOLINTBEGIN(bugprone-reserved-identifier,misc-definitions-in-headers): the sanitizer's name */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so";
}
/* NOLINTEND(bugprone-reserved-identifier,misc-definitions-in-headers) */

static inline void draw_built_path(rd_screen *screen)
{
    rd_path_t *path = rd_path_create(screen);
    rd_path_line_to(path, 1, 1);
    rd_path_clear(path);
    rd_path_move_to(path, 100.5, 70.25);
    rd_path_lines_to(path, (const rd_vector[]){{110, 60}, {120, 75.5}}, 2);
    rd_path_quad_to(path, 130, 80, 120, 90);
    rd_path_cubic_to(path, 115, 99, 105, 80, 100, 90);
    rd_path_close(path);
    for (int i = 0; i < 4; i++)
        rd_path_arc(path, 80, 90, 3 + 4 * i, 0, 360);
    rd_path_add_svg(path, "m40 80h9v9z");
    rd_fill_kept_path(screen, path);
    rd_stroke_kept_path(screen, path);
    rd_save(screen);
    rd_clip_kept_path(screen, path);
    rd_blur(screen, 60, 60, 70, 40, 2);
    rd_restore(screen);
    rd_path_free(path);
}

static inline void draw_everything(rd_screen *screen, rd_picture *small, rd_picture *large)
{
    static const rd_point points[] = {{5, 5}, {60, 9}, {30, 50}};
    static const rd_stop stops[] = {{0, {255, 0, 0, 255}}, {1, {0, 0, 255, 255}}};
    static const rd_rgba colors[] = {{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}};
    rd_mark(screen, 7);
    rd_clear(screen, rd_rgb(0x203040));
    rd_color(screen, rd_rgb(0xffff00));
    for (int i = 0; i < 3000; i++)
        rd_pixel(screen, i % 100, 60 + i / 100 * 2);
    rd_gradient_radial(screen, 9, 9, 30, stops, 2);
    rd_gradient_conic(screen, 9, 9, 30, stops, 2);
    rd_gradient_linear(screen, 0, 0, 100, 0, stops, 2);
    rd_fill_rule(screen, RD_NON_ZERO);
    rd_antialias(screen, true);
    rd_width(screen, 3);
    rd_cap(screen, RD_CAP_ROUND);
    rd_join(screen, RD_JOIN_BEVEL);
    rd_miter_limit(screen, 2);
    rd_dash(screen, (const double[]){4, 5}, 2, 1);
    rd_clip(screen, 1, 1, 150, 110);
    rd_clip_rect(screen, 0, 0, 155, 115, 9);
    rd_clip_path(screen, "M0 0h300L0 250z");
    rd_shadow(screen, 1, 2, 3, rd_rgb(0));
    rd_translate(screen, 0, 0);
    rd_rotate(screen, 0);
    rd_tag(screen, "all");
    rd_polygon(screen, points, 3);
    rd_fill_shaded_triangle(screen, points, colors);
    for (int i = 0; i < 3; i++)
        rd_fill_path(screen, "M70 10a9 9 0 1 1 0 1z");
    draw_built_path(screen);
    rd_flood(screen, 140, 100, 4);
    rd_clip_off(screen);
    rd_image_filter(screen, RD_FILTER_NEAREST);
    rd_image_opacity(screen, 0.5);
    rd_draw_picture(screen, 100, 0, small, 0, 0);
    rd_draw_picture(screen, 100, 20, large, 30, 0);
    rd_draw_picture_fit(screen, 130, 60, small, 20, 9, RD_FIT_COVER);
    rd_layer(screen, "top", 10, 10, 140, 100);
#if HAVE_TEXT
    rd_font(screen, "DejaVu Sans", 14);
    rd_align(screen, RD_ALIGN_START, RD_VALIGN_TOP);
    rd_text_box(screen, 0, 0, 90, 36, "Hi שלום हि 😀 and more words than fit");
    rd_font(screen, NULL, 300);
    rd_text(screen, 90, -100, "l");
#endif
    rd_shadow_off(screen);
    rd_layer_use(screen, "base");
    rd_layer_move(screen, "top", 12, 12);
    rd_layer_z(screen, "top", 2);
    rd_layer_opacity(screen, "top", 0.9);
    rd_layer_hide(screen, "top");
    rd_layer_show(screen, "top");
    rd_layer_keep(screen, "top", false);
}

/* How many of them failed. */
static inline int ask_everything(rd_screen *screen)
{
    size_t count;
    const char *layer;
    return !rd_info(screen) + !rd_stats(screen, &count) + !rd_tag_at(screen, 1, 1, &layer) +
           (rd_subscribe(screen, NULL, RD_POINTER | RD_KEYS) < 0) + (rd_focus(screen) < 0) +
           (rd_power_sleep(screen) < 0) + (rd_power(screen, true) < 0) +
           (rd_inject_tap(screen, 1, 1) < 0) + (rd_inject_wheel(screen, 1, 1, 0, 1) < 0);
}

#define ASKED_COUNT 9
