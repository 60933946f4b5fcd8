#include "rows.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "raster/color.h"
#include "shadow_picture.h"
#include "trial.h"

enum {
    BACKGROUND = 0x10161d,
    CHART_POINTS = 1200,
    ICON_COUNT = 300,
    CARD_COUNT = 100,
    TEXT_LINES = 30,
    SHADOWED_COUNT = 24,
    MOST_PAN = 16,
};

static const uint32_t palette[] = {0x4fc3f7, 0xffb74d, 0x81c784, 0xe57373,
                                   0xba68c8, 0xeceff1, 0x263240};

static uint32_t color_of(int index)
{
    return palette[index % (int)(sizeof palette / sizeof *palette)];
}

/* A number from 0 to 1 that depends only on the seed. */
static double noise(uint32_t seed)
{
    seed = (seed ^ seed >> 15) * 0x2c1b3c6d;
    seed = (seed ^ seed >> 12) * 0x297a2d39;
    return (seed ^ seed >> 15) * 0x1p-32;
}

static int32_t width_of(struct box box)
{
    return box.x1 - box.x0;
}

static int32_t height_of(struct box box)
{
    return box.y1 - box.y0;
}

static struct vec centre_of(struct box box)
{
    return (struct vec){(box.x0 + box.x1) / 2.0, (box.y0 + box.y1) / 2.0};
}

static struct box square_in(struct box box)
{
    int32_t side = min32(width_of(box), height_of(box));
    return box_at(box.x0, box.y0, side, side);
}

static struct box inset(struct box box, int32_t by)
{
    return (struct box){box.x0 + by, box.y0 + by, box.x1 - by, box.y1 - by};
}

/* One cell of a grid that has at least `count` nearly square cells. */
static struct box grid_cell(struct box box, int count, int index)
{
    int columns = (int)ceil(sqrt((double)count * width_of(box) / height_of(box)));
    int32_t width = width_of(box) / columns;
    int32_t height = height_of(box) / ((count + columns - 1) / columns);
    return box_at(box.x0 + index % columns * width, box.y0 + index / columns * height, width,
                  height);
}

/* Smooth colours with fine grain, as in a photo. */
static struct bitmap make_photo(int32_t width, int32_t height, int seed, bool opaque)
{
    struct bitmap photo = {malloc(sizeof(uint32_t) * width * height), width, height, opaque};
    trial_require(photo.pixels != NULL, "out of memory");
    for (int32_t i = 0; i < width * height; i++) {
        int32_t x = i % width, y = i / width;
        uint32_t pixel = opaque ? 255 : (uint32_t)(170 + 70 * sin(x * 0.03) * cos(y * 0.02));
        for (int channel = 1; channel <= 3; channel++)
            pixel = pixel << 8 |
                    (uint32_t)(110 + 100 * sin((x + channel * y) * 0.011 + seed * channel) +
                               40 * noise(i + seed));
        photo.pixels[i] = color_premultiply(pixel);
    }
    return photo;
}

static struct box draw_gauge(const struct canvas *canvas, const struct stage *stage, int frame)
{
    struct box box = square_in(stage->box);
    int32_t side = width_of(box), radius = side * 2 / 5;
    struct point centre = {box.x0 + side / 2, box.y0 + side / 2};
    canvas->fill(box, BACKGROUND);
    canvas->arc(centre, radius, 150, 390, side / 10.0, 0x263240);
    canvas->arc(centre, radius, 150, 170 + 220 * noise(frame), side / 10.0, 0xffb74d);
    return box;
}

static struct box draw_chart(const struct canvas *canvas, const struct stage *stage, int frame)
{
    static double samples[2 * CHART_POINTS];
    for (int i = 0; samples[2 * CHART_POINTS - 1] == 0; i++)
        samples[i] = 0.45 + 0.3 * sin(i * 0.012) + 0.1 * noise(i);
    struct box box = stage->box;
    box.y1 = box.y0 + min32(height_of(box), width_of(box)) / 2;
    struct vec points[CHART_POINTS];
    for (int i = 0; i < CHART_POINTS; i++)
        points[i] = (struct vec){box.x0 + 2 + i * (width_of(box) - 4.0) / CHART_POINTS,
                                 box.y0 + height_of(box) * samples[i + frame % CHART_POINTS]};
    canvas->fill(box, BACKGROUND);
    canvas->polyline(points, CHART_POINTS, 2, 0x4fc3f7);
    return box;
}

/* Flowers of 3 to 6 petals, and the like. Each cubic spans half a petal. */
static void keep_icons(const struct canvas *canvas, const struct stage *stage)
{
    double half = width_of(square_in(grid_cell(stage->box, ICON_COUNT, 0))) * 0.45;
    for (int id = 0; id < CANVAS_ICONS; id++) {
        struct icon icon = {.cubics = 2 * (3 + id % 4)};
        for (int i = 0; i <= 3 * icon.cubics; i++) {
            double angle = 2 * M_PI * i / (3 * icon.cubics) + id;
            double radius = half * ((i + 1) / 3 % 2 ? 1 : 0.7 - 0.06 * id);
            icon.points[i] = (struct vec){half + radius * cos(angle), half + radius * sin(angle)};
        }
        canvas->keep_icon(id, &icon);
    }
}

static struct box draw_icons(const struct canvas *canvas, const struct stage *stage, int frame)
{
    canvas->fill(stage->box, BACKGROUND);
    for (int i = 0; i < ICON_COUNT; i++) {
        struct box cell = grid_cell(stage->box, ICON_COUNT, i);
        canvas->icon((i + frame) % CANVAS_ICONS, (struct point){cell.x0, cell.y0}, color_of(i));
    }
    return stage->box;
}

static struct box draw_radial(const struct canvas *canvas, const struct stage *stage, int frame)
{
    struct vec centre = centre_of(stage->box);
    centre.x += frame % 16;
    canvas->radial(stage->box, centre, hypot(width_of(stage->box), height_of(stage->box)) / 2,
                   palette);
    return stage->box;
}

static struct box draw_linear(const struct canvas *canvas, const struct stage *stage, int frame)
{
    struct box box = stage->box;
    canvas->linear(box, (struct vec){box.x0 + frame % 16, box.y0}, (struct vec){box.x1, box.y1},
                   palette);
    return box;
}

static void make_turned(struct stage *stage)
{
    int32_t side = width_of(square_in(stage->box)) * 2 / 3;
    stage->bitmaps[0] = make_photo(side, side, 1, false);
}

static struct box draw_turned(const struct canvas *canvas, const struct stage *stage, int frame)
{
    struct box box = square_in(stage->box);
    double angle = 0.3 + 0.37 * frame, c = cos(angle), s = sin(angle);
    double half = stage->bitmaps[0].width / 2.0;
    struct vec centre = centre_of(box);
    canvas->fill(box, BACKGROUND);
    canvas->picture(
        0, &(struct matrix){c, s, -s, c, centre.x - half * (c - s), centre.y - half * (s + c)},
        box);
    return box;
}

static void make_zoomed(struct stage *stage)
{
    stage->bitmaps[0] =
        make_photo(width_of(stage->box) * 6 / 5, height_of(stage->box) * 6 / 5, 2, true);
}

static struct box draw_zoomed(const struct canvas *canvas, const struct stage *stage, int frame)
{
    double scale = 0.85 + 0.001 * (frame % 40);
    struct vec centre = centre_of(stage->box);
    canvas->picture(0,
                    &(struct matrix){scale, 0, 0, scale,
                                     centre.x - scale * stage->bitmaps[0].width / 2,
                                     centre.y - scale * stage->bitmaps[0].height / 2},
                    stage->box);
    return stage->box;
}

/* Every line is new in every frame, so it is shaped again. */
static struct box draw_text(const struct canvas *canvas, const struct stage *stage, int frame)
{
    static const char words[] = "The 14:05 to Zurich, calling at Basel and Olten, leaves from "
                                "platform 7. The dining car is in the middle of the train.";
    struct box box = stage->box;
    int32_t pitch = max32(height_of(box) / TEXT_LINES, 12), size = pitch * 3 / 4;
    int letters = width_of(box) * 5 / (3 * size) - 8;
    canvas->fill(box, BACKGROUND);
    for (int i = 1; i * pitch + size / 2 < height_of(box); i++) {
        char line[160];
        (void)snprintf(line, sizeof line, "%06d %.*s", (frame * 37 + i) % 1000000, letters, words);
        canvas->text((struct point){box.x0 + 2, box.y0 + i * pitch}, size, line, 0xeceff1);
    }
    return box;
}

static void make_fade(struct stage *stage)
{
    for (int id = 0; id < 2; id++)
        stage->bitmaps[id] = make_photo(width_of(stage->box), height_of(stage->box), 3 + id, true);
}

static void keep_fade(const struct canvas *canvas, const struct stage *stage)
{
    canvas->keep_fade(stage->box);
}

static struct box draw_fade(const struct canvas *canvas, const struct stage *stage, int frame)
{
    canvas->fade(1 + (100 + 7 * frame) % 254);
    return stage->box;
}

static void make_video(struct stage *stage)
{
    for (int id = 0; id < 2; id++)
        stage->bitmaps[id] =
            make_photo(width_of(stage->box) / 3, height_of(stage->box) / 3, 5 + id, true);
}

static struct box draw_video(const struct canvas *canvas, const struct stage *stage, int frame)
{
    struct box box = stage->box;
    canvas->picture(frame % 2,
                    &(struct matrix){(double)width_of(box) / stage->bitmaps[0].width, 0, 0,
                                     (double)height_of(box) / stage->bitmaps[0].height, box.x0,
                                     box.y0},
                    box);
    return box;
}

static struct box draw_cards(const struct canvas *canvas, const struct stage *stage, int frame)
{
    canvas->fill(stage->box, BACKGROUND);
    for (int i = 0; i < CARD_COUNT; i++) {
        struct box cell = grid_cell(stage->box, CARD_COUNT, i);
        int32_t gap = 1 + height_of(cell) / 16;
        canvas->card(inset(cell, gap), 2 + height_of(cell) / 10, color_of(i + frame),
                     color_of(i + frame + 3));
    }
    return stage->box;
}

static void make_clipped(struct stage *stage)
{
    stage->bitmaps[0] = make_photo(width_of(stage->box) + MOST_PAN, height_of(stage->box), 7, true);
}

/* The photo pans behind its frame. */
static struct box draw_clipped(const struct canvas *canvas, const struct stage *stage, int frame)
{
    struct box box = stage->box;
    canvas->fill(box, BACKGROUND);
    canvas->clipped_picture(0, (struct point){box.x0 - frame % MOST_PAN, box.y0},
                            inset(box, height_of(box) / 20), height_of(box) / 8);
    return box;
}

/* Each card and its shadow fit in a cell of the grid. */
struct shadowed {
    struct box box;
    int32_t radius;
    struct card_shadow shadow;
};

static struct shadowed shadowed_at(const struct stage *stage, int index)
{
    struct box cell = grid_cell(stage->box, SHADOWED_COUNT, index);
    int32_t blur = max32(width_of(square_in(cell)) / 12, 2), drop = blur / 3;
    int32_t margin = (3 * blur + 1) / 2;
    return (struct shadowed){inset(cell, margin + drop), blur, {drop, blur, 96, 0, margin}};
}

static void make_shadowed(struct stage *stage)
{
    struct shadowed card = shadowed_at(stage, 0);
    stage->bitmaps[0] =
        shadow_picture(width_of(card.box), height_of(card.box), card.radius, &card.shadow);
}

/* The background is light, so that the check of the picture sees the shadows. */
static struct box draw_shadowed(const struct canvas *canvas, const struct stage *stage, int frame)
{
    canvas->fill(stage->box, 0xf4f5f7);
    for (int i = 0; i < SHADOWED_COUNT; i++) {
        struct shadowed card = shadowed_at(stage, i);
        canvas->shadowed_card(card.box, card.radius, color_of(i + frame), &card.shadow);
    }
    return stage->box;
}

const struct row rows[] = {
    {"gauge", 4, true, draw_gauge, NULL, NULL},
    /* Cairo alone is exact where the rims of a stroke overlap. */
    {"chart", 24, true, draw_chart, NULL, NULL},
    {"icons", 4, true, draw_icons, NULL, keep_icons},
    {"radial-gradient", 4, true, draw_radial, NULL, NULL},
    {"turned-image", 4, true, draw_turned, make_turned, NULL},
    {"linear-gradient", 4, true, draw_linear, NULL, NULL},
    {"photo-zoom", 4, true, draw_zoomed, make_zoomed, NULL},
    /* Cairo puts each glyph on a whole pixel. */
    {"text", 24, true, draw_text, NULL, NULL},
    {"cross-fade", 4, true, draw_fade, make_fade, keep_fade},
    {"video-grown", 4, true, draw_video, make_video, NULL},
    {"cards", 4, true, draw_cards, NULL, NULL},
    {"clipped-photo", 4, false, draw_clipped, make_clipped, NULL},
    {"shadowed-cards", 4, false, draw_shadowed, make_shadowed, NULL},
};
const int row_count = sizeof rows / sizeof *rows;
