/* The filter is a triangle, applied down and then across. That is bilinear interpolation when
 * enlarging. When shrinking, the triangle widens, so that every pixel counts and thin lines stay.
 */
#include "display/viewport.h"

#include <math.h>

#define BLACK UINT32_C(0xff000000)

enum {
    RADIUS_MAX = 15, /* of the triangle, in pixels of the screen */
    TAPS_MAX = 2 * RADIUS_MAX + 2,
    WEIGHT_SUM = 256,
    /* The panel is scaled in tiles, for which at most this much of the screen is fetched. */
    SOURCE_WIDTH = 320,
    SOURCE_HEIGHT = 64,
};

typedef uint16_t four_pixels __attribute__((vector_size(16), aligned(4), may_alias));

/* One direction of a viewport. */
struct axis {
    int32_t source_start, source_size, view_start;
    double scale, radius;
};

/* The pixels of the screen that one of the panel is made from, along one axis. */
struct taps {
    int32_t first, count;
    uint16_t weights[TAPS_MAX];
};

static struct point size_of(struct box box)
{
    return (struct point){box.x1 - box.x0, box.y1 - box.y0};
}

struct viewport viewport_fit(struct point at, struct point area, struct box panel, int32_t margin)
{
    struct point size = size_of(panel);
    area = area.x ? area : size;
    struct point room = {max32(size.x - 2 * margin, 1), max32(size.y - 2 * margin, 1)};
    double scale = fmin((double)room.x / area.x, (double)room.y / area.y);
    struct point view = {max32((int32_t)lround(area.x * scale), 1),
                         max32((int32_t)lround(area.y * scale), 1)};
    return (struct viewport){
        .box = box_at(at.x, at.y, area.x, area.y),
        .panel = panel,
        .view = box_at((size.x - view.x) / 2, (size.y - view.y) / 2, view.x, view.y),
    };
}

bool viewport_is_direct(const struct viewport *viewport)
{
    struct point size = size_of(viewport->box);
    return box_covers(viewport->view, viewport->panel) && size.x == viewport->panel.x1 &&
           size.y == viewport->panel.y1;
}

static struct axis axis_of(int32_t source_start, int32_t source_end, int32_t view_start,
                           int32_t view_end)
{
    double scale = (double)(source_end - source_start) / (view_end - view_start);
    return (struct axis){source_start, source_end - source_start, view_start, scale,
                         fmin(fmax(scale, 1), RADIUS_MAX)};
}

static struct axis axis_across(const struct viewport *viewport)
{
    return axis_of(viewport->box.x0, viewport->box.x1, viewport->view.x0, viewport->view.x1);
}

static struct axis axis_down(const struct viewport *viewport)
{
    return axis_of(viewport->box.y0, viewport->box.y1, viewport->view.y0, viewport->view.y1);
}

static int32_t first_reached(const struct axis *axis, int32_t start)
{
    return axis->view_start +
           (int32_t)floor((start - axis->source_start - axis->radius) / axis->scale);
}

static int32_t end_reached(const struct axis *axis, int32_t end)
{
    return axis->view_start +
           (int32_t)ceil((end - axis->source_start + axis->radius) / axis->scale);
}

struct box viewport_to_panel(const struct viewport *viewport, struct box box)
{
    box = box_intersect(box, viewport->box);
    if (box_is_empty(box))
        return (struct box){0};
    if (viewport_is_direct(viewport))
        return box_shift(box, -viewport->box.x0, -viewport->box.y0);
    struct axis x = axis_across(viewport), y = axis_down(viewport);
    struct box reached = {first_reached(&x, box.x0), first_reached(&y, box.y0),
                          end_reached(&x, box.x1), end_reached(&y, box.y1)};
    return box_intersect(reached, viewport->view);
}

/* The running sum is rounded, and not each weight, so that they add up to WEIGHT_SUM exactly. */
static void find_taps(struct taps *taps, const struct axis *axis, int32_t place)
{
    double centre = (place - axis->view_start + 0.5) * axis->scale;
    int32_t first = max32((int32_t)(centre - axis->radius + 0.5), 0);
    int32_t end = min32((int32_t)(centre + axis->radius + 0.5), axis->source_size);
    double sums[TAPS_MAX], sum = 0;
    taps->first = axis->source_start + first;
    taps->count = end - first;
    for (int32_t i = 0; i < taps->count; i++)
        sums[i] = sum += fmax(axis->radius - fabs(first + i + 0.5 - centre), 0);
    for (int32_t i = 0, given = 0; i < taps->count; i++) {
        taps->weights[i] = (uint16_t)((int32_t)(sums[i] * WEIGHT_SUM / sum + 0.5) - given);
        given += taps->weights[i];
    }
}

/* Two channels at a time fit a word, with room for the weights' sum. */
static uint32_t mix_one(const struct taps *taps, const uint32_t *pixel, ptrdiff_t step)
{
    uint32_t red_and_blue = 0x800080, green = 0x8000;
    for (int32_t i = 0; i < taps->count; i++, pixel += step) {
        red_and_blue += (*pixel & 0xff00ff) * taps->weights[i];
        green += (*pixel & 0xff00) * taps->weights[i];
    }
    return BLACK | (red_and_blue >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

static void mix_rows(uint32_t *to, int32_t count, const struct taps *taps, const uint32_t *top,
                     ptrdiff_t stride)
{
    int32_t x = 0;
    for (; x + 4 <= count; x += 4) {
        four_pixels low = (four_pixels){0} + WEIGHT_SUM / 2, high = low;
        for (int32_t i = 0; i < taps->count; i++) {
            four_pixels pixels = *(const four_pixels *)(top + i * stride + x);
            low += (pixels & 255) * taps->weights[i];
            high += (pixels >> 8) * taps->weights[i];
        }
        *(four_pixels *)(to + x) = low >> 8 | (high & 0xff00);
    }
    for (; x < count; x++)
        to[x] = mix_one(taps, top + x, stride);
}

/* How many pixels of the panel are made from at most `room` of the screen. */
static int32_t tile_side(const struct axis *axis, int32_t room)
{
    return min32(max32((int32_t)((room - 2 * axis->radius - 2) / axis->scale), 1), room);
}

/* `columns` has the taps of each column of the tile. */
static void scale_tile(const struct display_listener *screen, const struct axis *down,
                       const struct taps *columns, struct point at, struct point size,
                       struct plane out)
{
    struct taps rows[SOURCE_HEIGHT];
    struct box source = {columns[0].first, INT32_MAX,
                         columns[size.x - 1].first + columns[size.x - 1].count, 0};
    for (int32_t y = 0; y < size.y; y++) {
        find_taps(&rows[y], down, at.y + y);
        source.y0 = min32(source.y0, rows[y].first);
        source.y1 = rows[y].first + rows[y].count;
    }
    uint32_t scratch[SOURCE_WIDTH * SOURCE_HEIGHT], mixed[SOURCE_WIDTH];
    ptrdiff_t stride;
    const uint32_t *pixels = screen->fetch(screen->data, source, scratch, &stride);
    for (int32_t y = 0; y < size.y; y++) {
        mix_rows(mixed, source.x1 - source.x0, &rows[y],
                 pixels + (rows[y].first - source.y0) * stride, stride);
        uint32_t *to = plane_at(out, at.x, at.y + y);
        for (int32_t x = 0; x < size.x; x++)
            to[x] = mix_one(&columns[x], mixed + (columns[x].first - source.x0), 1);
    }
}

void viewport_scale(const struct viewport *viewport, const struct display_listener *screen,
                    struct box box, struct plane out)
{
    if (!box_covers(viewport->view, box))
        plane_fill(out, box, BLACK);
    box = box_intersect(box, viewport->view);
    if (box_is_empty(box))
        return;
    struct axis across = axis_across(viewport), down = axis_down(viewport);
    int32_t width = tile_side(&across, SOURCE_WIDTH), height = tile_side(&down, SOURCE_HEIGHT);
    struct taps columns[SOURCE_WIDTH];
    for (int32_t x = box.x0; x < box.x1; x += width) {
        int32_t count = 0;
        do
            find_taps(&columns[count], &across, x + count);
        while (++count < width && x + count < box.x1);
        for (int32_t y = box.y0; y < box.y1; y += height)
            scale_tile(screen, &down, columns, (struct point){x, y},
                       (struct point){count, min32(height, box.y1 - y)}, out);
    }
}
