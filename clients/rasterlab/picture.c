#include "picture.h"

#include <stdint.h>
#include <stdlib.h>

#include "options.h"

enum {
    PAPER = 0xffffff,
    EMPTY = 0xf4f6fa,
    GRID_LINE = 0xd5dae4,
    INK = 0x1c2433,
    FAINT_INK = 0x667085,
    PLOTTED = 0x6aa5f0,
    REPEATED = 0x24509e,
    MISSED = 0xffd9a0,
    CURVE = 0xe0263c,
};

/* Colours the texel of each of the result's pixels: `once` if it was plotted once, and otherwise
 * `again`. When cells are smaller than a screen pixel, several share a texel. */
static void texels_mark(rd_picture *texels, const struct layout *layout,
                        const struct result *result, uint32_t once, uint32_t again)
{
    size_t stride;
    uint8_t *bytes = rd_picture_pixels(texels, &stride);
    int width = rd_picture_width(texels), height = rd_picture_height(texels);
    for (size_t i = 0; i < result->count; i++) {
        const struct cell *cell = &result->cells[i];
        double x = floor((cell->at.x - layout->first.x + 0.5) * width / layout->columns);
        double y = floor((cell->at.y - layout->first.y + 0.5) * height / layout->rows);
        if (x >= 0 && x < width && y >= 0 && y < height)
            ((uint32_t *)(bytes + (size_t)y * stride))[(int)x] =
                0xff000000 | (cell->times > 1 ? again : once);
    }
}

/* Draws all the cells as one scaled image, so that the frame stays small however many pixels the
 * figure has. */
static void draw_cells(rd_screen *screen, const struct layout *layout, const struct result *result,
                       const struct result *reference)
{
    rd_color(screen, rd_rgb(EMPTY));
    rd_fill_rect(screen, 0, 0, layout->grid_width, layout->grid_height);
    bool shared = layout->cell < 1;
    rd_picture *texels =
        rd_picture_create(screen, shared ? layout->grid_width : layout->columns,
                          shared ? layout->grid_height : layout->rows, RD_FORMAT_ARGB);
    if (texels) {
        texels_mark(texels, layout, reference, MISSED, MISSED);
        texels_mark(texels, layout, result, PLOTTED, REPEATED);
        rd_picture_changed(texels);
    }
    rd_image_filter(screen, RD_FILTER_NEAREST);
    rd_draw_picture(screen, 0, 0, texels, layout->grid_width, layout->grid_height);
    rd_picture_free(texels);
}

static void draw_grid_lines(rd_screen *screen, const struct layout *layout)
{
    if (layout->cell < 4)
        return;
    rd_color(screen, rd_rgb(GRID_LINE));
    for (int x = 0; x <= layout->grid_width; x += (int)layout->cell)
        rd_line(screen, x, 0, x, layout->grid_height);
    for (int y = 0; y <= layout->grid_height; y += (int)layout->cell)
        rd_line(screen, 0, y, layout->grid_width, y);
}

/* The distance in screen pixels from the grid's edge to the middle of the cell at that index. */
static double middle(const struct layout *layout, int index)
{
    return (index + 0.5) * layout->cell + (layout->cell < 4 ? 0 : 0.5);
}

/* Returns the ideal figure as SVG path data, which the caller frees, or NULL if memory runs out. */
static char *curve_path(const struct figure *figure, const struct layout *layout)
{
    char *data = NULL;
    size_t size;
    FILE *path = open_memstream(&data, &size);
    if (!path)
        return NULL;
    for (int i = 0; i < figure->count; i++)
        fprintf(path, "%c%.3f %.3f", i ? 'L' : 'M',
                middle(layout, figure->points[i].x - layout->first.x),
                middle(layout, figure->points[i].y - layout->first.y));
    double a = figure->rx * layout->cell, b = figure->ry * layout->cell;
    if (figure->family->radii > 0) {
        fprintf(path, "m%.3f 0", a);
        for (int i = 0; i < 4; i++)
            fprintf(path, "a%.3f %.3f 0 0 1 %.3f %.3f", a, b, i < 2 ? -a : a, i % 3 ? -b : b);
    }
    if (figure->family != &line_family)
        fputc('z', path);
    bool failed = ferror(path);
    if (fclose(path) != 0 || failed) {
        free(data);
        return NULL;
    }
    return data;
}

static void draw_curve(rd_screen *screen, const struct layout *layout, const char *path)
{
    rd_save(screen);
    rd_antialias(screen, true);
    rd_join(screen, RD_JOIN_ROUND);
    rd_width(screen, layout->cell >= 8 ? 1.6 : 1);
    /* Over small cells the curve is translucent, so that it does not hide them. */
    rd_color(screen, rd_rgb_alpha(CURVE, layout->cell >= 4 ? 255 : 90));
    rd_path(screen, path);
    rd_restore(screen);
}

/* Labels the horizontal axis if `across`, and otherwise the vertical one. The interval is the first
 * of 1, 2, 5, 10, 20, ... cells at which the numbers do not overlap. */
static void draw_axis(rd_screen *screen, const struct layout *layout, bool across)
{
    int first = across ? layout->first.x : layout->first.y;
    int last = first + (across ? layout->columns : layout->rows) - 1, every = 1;
    int room = across ? layout_digits(first, last) * LAYOUT_DIGIT + 6 : 16;
    for (int i = 0; every * layout->cell < room && every < 100000000; i++)
        every = i % 3 == 1 ? every / 2 * 5 : every * 2;

    rd_align(screen, across ? RD_ALIGN_CENTER : RD_ALIGN_RIGHT, RD_VALIGN_MIDDLE);
    for (int number = (int)ceil((double)first / every) * every; number <= last; number += every) {
        char text[16];
        snprintf(text, sizeof text, "%d", number);
        double at = middle(layout, number - first);
        rd_text(screen, across ? at : -6, across ? -10 : at, text);
    }
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void draw_labels(rd_screen *screen, const struct layout *layout, const struct result *result)
{
    char counts[100];
    snprintf(counts, sizeof counts, "%zu pixel%s, %zu gap%s, %zu repeat%s", result->count,
             plural(result->count), result->gaps, plural(result->gaps), result->repeats,
             plural(result->repeats));
    rd_align(screen, RD_ALIGN_LEFT, RD_VALIGN_BASELINE);
    rd_color(screen, rd_rgb(INK));
    rd_font(screen, NULL, 18);
    rd_text(screen, 0, -45, result->method->name);
    rd_color(screen, rd_rgb(FAINT_INK));
    rd_font(screen, NULL, 12);
    rd_text(screen, 0, -27, counts);
    rd_font(screen, NULL, 11);
    draw_axis(screen, layout, true);
    draw_axis(screen, layout, false);
}

static void draw_legend(rd_screen *screen, int x, int y)
{
    static const struct {
        uint32_t color;
        const char *text;
    } keys[] = {{PLOTTED, "plotted"}, {REPEATED, "repeated"}, {MISSED, "rasterd only"}};
    rd_font(screen, NULL, 12);
    rd_align(screen, RD_ALIGN_LEFT, RD_VALIGN_MIDDLE);
    for (int i = 0; i < 3; i++, x += 82) {
        rd_color(screen, rd_rgb(keys[i].color));
        rd_fill_rect(screen, x, y, 12, 12);
        rd_color(screen, rd_rgb(FAINT_INK));
        rd_text(screen, x + 17, y + 6, keys[i].text);
    }
}

/* Whether text can be drawn. With no font installed, the grids are still drawn, without labels. */
static bool has_font(rd_screen *screen)
{
    rd_text_size size;
    if (rd_measure_text(screen, "0", 0, &size) == RD_OK)
        return true;
    print_error("drawing no labels: %s", rd_error(screen));
    rd_discard(screen);
    return false;
}

bool picture_draw(rd_screen *screen, const struct picture *picture, const struct layout *layout)
{
    if (layout->cell == 0)
        return print_error("the screen is too small for the picture");
    char *path = curve_path(picture->figure, layout);
    if (!path)
        return print_error("out of memory");
    bool labelled = layout->labelled && has_font(screen);
    rd_clear(screen, rd_rgb(PAPER));
    int left = (rd_screen_width(screen) - layout->width) / 2 + layout->inset.x;
    int top = (rd_screen_height(screen) - layout->height) / 2;
    for (int i = 0; i < picture->count; i++) {
        int column = i % layout->across, row = i / layout->across;
        rd_save(screen);
        rd_translate(screen, left + column * layout->panel_width,
                     top + row * layout->panel_height + layout->inset.y);
        draw_cells(screen, layout, &picture->results[i], picture->reference);
        draw_grid_lines(screen, layout);
        draw_curve(screen, layout, path);
        if (labelled)
            draw_labels(screen, layout, &picture->results[i]);
        rd_restore(screen);
    }
    if (labelled)
        draw_legend(screen, left, top + layout->height - LAYOUT_LEGEND);
    free(path);
    return rd_commit(screen) == RD_OK || print_error("%s", rd_error(screen));
}
