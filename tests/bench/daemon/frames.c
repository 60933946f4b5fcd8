/* Whole frames, from the first library call to "shown", against one memcpy of the screen. The
 * daemon draws with one thread. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dashboard_draw.h"
#include "trial.h"

struct stage {
    rd_screen *screen;
    int width, height, frame;
    char *memory; /* two screens of it */
    struct dashboard board;
    rd_picture *picture;
};

static void copy_screen(void *data)
{
    struct stage *stage = data;
    size_t bytes = (size_t)stage->width * stage->height * 4;
    memcpy(stage->memory, stage->memory + bytes, bytes);
}

static void whole_dashboard(void *data)
{
    struct stage *stage = data;
    dashboard_simulate(&stage->board, stage->frame++ / 60.0);
    dashboard_draw(stage->screen, &stage->board);
    trial_commit(stage->screen);
}

static void one_gauge(void *data)
{
    struct stage *stage = data;
    dashboard_simulate(&stage->board, stage->frame++ / 60.0);
    dashboard_draw_gauge(stage->screen, &stage->board, 0);
    trial_commit(stage->screen);
}

/* Each line is new every time, so it is shaped again. */
static void page_of_text(void *data)
{
    struct stage *stage = data;
    rd_clear(stage->screen, rd_rgb(0));
    for (int line = 0; line < 40; line++) {
        char text[128];
        (void)snprintf(
            text, sizeof text,
            "%07d  The 14:05 to Zurich, calling at Basel and Olten, leaves from platform "
            "7; first class is at the front",
            stage->frame++);
        rd_text(stage->screen, 10, 24 + 27 * line, text);
    }
    trial_commit(stage->screen);
}

static void full_picture(void *data)
{
    struct stage *stage = data;
    rd_draw_picture(stage->screen, 0, 0, stage->picture, stage->width, stage->height);
    trial_commit(stage->screen);
}

static void move_layers(void *data)
{
    struct stage *stage = data;
    rd_layer_move(stage->screen, "2", stage->frame++ % 2, 0);
    trial_commit(stage->screen);
}

static void fade_layer(void *data)
{
    struct stage *stage = data;
    rd_layer_opacity(stage->screen, "next", (1 + stage->frame++ % 254) / 255.0);
    trial_commit(stage->screen);
}

static void time_frame(struct stage *stage, const char *what, void (*run)(void *data))
{
    char name[64];
    (void)snprintf(name, sizeof name, "%dx%d %s", stage->width, stage->height, what);
    rd_save(stage->screen);
    trial_compare((struct side){name, run, stage},
                  (struct side){"memcpy of the screen", copy_screen, stage});
    rd_restore(stage->screen);
}

static void time_picture(struct stage *stage, const char *what, int width, int height,
                         enum rd_format format)
{
    size_t stride;
    stage->picture = rd_picture_create(stage->screen, width, height, format);
    uint8_t *pixels = rd_picture_pixels(stage->picture, &stride);
    trial_require(pixels != NULL, "no picture");
    for (size_t i = 0; i < stride * height; i++)
        pixels[i] = (uint8_t)(i % 4 == 3 ? 160 : i % 151);
    rd_picture_changed(stage->picture);
    time_frame(stage, what, full_picture);
    rd_picture_free(stage->picture);
}

static void time_cross_fade(struct stage *stage)
{
    for (int i = 0; i < 2; i++) {
        rd_layer(stage->screen, i ? "next" : "last", 0, 0, stage->width, stage->height);
        rd_clear(stage->screen, rd_rgb(i ? 0x4080c0 : 0xc08040));
    }
    time_frame(stage, "cross-fade", fade_layer);
    rd_layer_remove(stage->screen, "next");
    rd_layer_remove(stage->screen, "last");
}

static void time_layers(struct stage *stage)
{
    for (char name[] = "0"; name[0] < '3'; name[0]++) {
        rd_layer(stage->screen, name, 0, 0, stage->width, stage->height);
        rd_clear(stage->screen, rd_rgb_alpha(0x4080c0, 90));
    }
    time_frame(stage, "three translucent layers", move_layers);
}

int main(int argc, char **argv)
{
    trial_begin(argc, argv);
    for (int scale = 1; scale <= 2; scale++) {
        struct stage stage = {.width = 1920 * scale, .height = 1080 * scale};
        size_t bytes = (size_t)stage.width * stage.height * 8;
        stage.screen = trial_screen(stage.width, stage.height, "1");
        stage.memory = malloc(bytes);
        if (!stage.memory)
            return EXIT_FAILURE;
        memset(stage.memory, 1, bytes);
        time_frame(&stage, "dashboard, whole", whole_dashboard);
        time_frame(&stage, "dashboard, one gauge", one_gauge);
        if (scale == 1) {
            time_frame(&stage, "text, 40 lines of 107", page_of_text);
            time_picture(&stage, "image, opaque", 1920, 1080, RD_FORMAT_XRGB);
            time_picture(&stage, "image, translucent", 1920, 1080, RD_FORMAT_ARGB);
            time_picture(&stage, "image, RGB bytes", 1920, 1080, RD_FORMAT_RGB);
            time_picture(&stage, "image, grown from 640x360", 640, 360, RD_FORMAT_XRGB);
            time_picture(&stage, "image, shrunk from 4000x2250", 4000, 2250, RD_FORMAT_XRGB);
            time_cross_fade(&stage);
            time_layers(&stage);
        }
        free(stage.memory);
        rd_close(stage.screen);
    }
    trial_end();
    return EXIT_SUCCESS;
}
