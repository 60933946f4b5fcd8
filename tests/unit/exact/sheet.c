#include "sheet.h"

#include <stdlib.h>

struct pen sheet_create(int32_t width, int32_t height)
{
    struct pen pen = {
        .pixels = calloc((size_t)width * height, sizeof(uint32_t)),
        .stride = width,
        .clip = {0, 0, width, height},
        .paint = {.color = WHITE},
        .workspace = malloc(sizeof(struct workspace)),
    };
    struct fault fault;
    if (!pen.pixels || !pen.workspace || !workspace_init(pen.workspace, &fault) ||
        !simd_choose(getenv("RASTERD_SIMD"), &pen.simd, &fault))
        abort();
    return pen;
}

void sheet_destroy(struct pen *pen)
{
    /* The smooth shapes rely on it. */
    int32_t any = 0;
    for (int32_t i = 0; i < WORKSPACE_CELLS; i++)
        any |= pen->workspace->cells[i];
    workspace_finish(pen->workspace);
    free(pen->workspace);
    free(pen->pixels);
    assert_int_equal(any, 0);
}

void sheet_clear(const struct pen *pen, uint32_t color)
{
    for (int32_t y = pen->clip.y0; y < pen->clip.y1; y++) {
        for (int32_t x = pen->clip.x0; x < pen->clip.x1; x++)
            pen->pixels[y * pen->stride + x] = color;
    }
}

int64_t sheet_count(const struct pen *pen, uint32_t color)
{
    int64_t count = 0;
    for (int32_t y = pen->clip.y0; y < pen->clip.y1; y++) {
        for (int32_t x = pen->clip.x0; x < pen->clip.x1; x++)
            count += sheet_at(pen, x, y) == color;
    }
    return count;
}

static void draw_list(const struct pen *pen, const struct shape *shape, enum fill_rule rule,
                      struct point shift)
{
    const struct point *points = shape->list.points;
    uint32_t count = shape->list.count;
    struct fault fault;
    assert_true(workspace_reserve(pen->workspace, exact_scratch(count), &fault));
    if (shape->kind == SHAPE_PIXELS)
        exact_pixels(pen, points, count, shift);
    else if (shape->kind == SHAPE_POLYGON && shape->fill)
        exact_fill_polygon(pen, points, count, rule, shift);
    else
        exact_polyline(pen, points, count, shape->kind == SHAPE_POLYGON, shift);
}

void sheet_draw(const struct pen *pen, const struct shape *shape, enum fill_rule rule,
                struct point shift)
{
    if (shape->kind == SHAPE_LINE) {
        exact_line(pen, (struct point){shape->line.from.x + shift.x, shape->line.from.y + shift.y},
                   (struct point){shape->line.to.x + shift.x, shape->line.to.y + shift.y});
    } else if (shape->kind == SHAPE_SHADED_LINE) {
        exact_shaded_line(pen, shape->shaded, shift);
    } else if (shape->kind == SHAPE_SHADED_TRIANGLE) {
        exact_shaded_triangle(pen, shape->shaded, shape->fill, shift);
    } else if (shape->kind == SHAPE_RECT) {
        struct box box =
            box_at(shape->rect.x, shape->rect.y, shape->rect.width, shape->rect.height);
        exact_rect(pen, box_shift(box, shift.x, shift.y), shape->rect.radius, shape->fill);
    } else if (shape->kind == SHAPE_ELLIPSE) {
        struct point centre = {shape->ellipse.cx + shift.x, shape->ellipse.cy + shift.y};
        if (shape->ellipse.rx == shape->ellipse.ry)
            exact_circle(pen, centre, shape->ellipse.rx, shape->fill);
        else
            exact_ellipse(pen, centre, shape->ellipse.rx, shape->ellipse.ry, shape->fill);
    } else if (shape->kind == SHAPE_ARC) {
        exact_arc(pen, shape->arc, shape->fill, shift);
    } else {
        draw_list(pen, shape, rule, shift);
    }
}
