#include "raster/shape.h"

#include "raster/exact/exact.h"
#include "raster/smooth/smooth.h"
#include "raster/smooth/vec.h"

/* With the largest coordinate, this keeps a point within the exact rasteriser's range. */
#define LONGEST_SHIFT 8388607

void style_init(struct style *style)
{
    *style = (struct style){
        .fill_rule = FILL_EVEN_ODD,
        .cap = CAP_BUTT,
        .join = JOIN_MITER,
        .width = 1,
        .miter_limit = 4,
        .matrix = MATRIX_IDENTITY,
    };
    style_update(style);
}

static bool is_whole_shift(double distance)
{
    return fabs(distance) <= LONGEST_SHIFT && distance == (int32_t)distance;
}

/* The scales are the matrix's singular values. */
static void style_measure_matrix(struct style *style)
{
    const struct matrix *m = &style->matrix;
    double turning = vec_length((struct vec){m->xx + m->yy, m->yx - m->xy});
    double mirroring = vec_length((struct vec){m->xx - m->yy, m->yx + m->xy});
    struct matrix inverse;
    style->most_scale = (turning + mirroring) / 2;
    style->least_scale =
        matrix_invert(m, &inverse) ? fabs(m->xx * m->yy - m->xy * m->yx) / style->most_scale : 0;
}

void style_update(struct style *style)
{
    const struct matrix *m = &style->matrix;
    style->shifted_only = m->xx == 1 && m->yy == 1 && m->xy == 0 && m->yx == 0 &&
                          is_whole_shift(m->x0) && is_whole_shift(m->y0);
    style->shift =
        style->shifted_only ? (struct point){(int32_t)m->x0, (int32_t)m->y0} : (struct point){0, 0};
    style_measure_matrix(style);

    /* Anything thinner would slip between the pixels' centres and show gaps. */
    double width = style->width;
    if (!style->antialias && style->least_scale > 0)
        width = greater(width, 1 / style->most_scale);
    style->half_width = width / 2;
    style->hairline = width == 1 && style->dash_count == 0;
}

bool shape_prepare(const struct shape *shape, const struct style *style, struct box visible,
                   struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    *prepared = (struct prepared){0};
    if (!shape_is_exact(shape, style))
        return smooth_prepare(shape, style, visible, arena, prepared, fault);
    if (shape->kind == SHAPE_PIXELS || shape->kind == SHAPE_POLYLINE ||
        shape->kind == SHAPE_POLYGON)
        prepared->scratch = exact_scratch(shape->list.count);
    return true;
}

static struct point shifted(int32_t x, int32_t y, struct point shift)
{
    return (struct point){x + shift.x, y + shift.y};
}

static void draw_exact_ellipse(const struct pen *pen, const struct shape *shape, struct point shift)
{
    struct point centre = shifted(shape->ellipse.cx, shape->ellipse.cy, shift);
    if (shape->ellipse.rx == shape->ellipse.ry)
        exact_circle(pen, centre, shape->ellipse.rx, shape->fill);
    else
        exact_ellipse(pen, centre, shape->ellipse.rx, shape->ellipse.ry, shape->fill);
}

void shape_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                const void *prepared_data)
{
    if (!shape_is_exact(shape, style)) {
        smooth_draw(pen, shape, style, prepared_data);
        return;
    }
    struct point shift = style->shift;
    switch (shape->kind) {
    case SHAPE_PIXELS:
        exact_pixels(pen, shape->list.points, shape->list.count, shift);
        break;
    case SHAPE_LINE:
        exact_line(pen, shifted(shape->line.from.x, shape->line.from.y, shift),
                   shifted(shape->line.to.x, shape->line.to.y, shift));
        break;
    case SHAPE_SHADED_LINE:
        exact_shaded_line(pen, shape->shaded, shift);
        break;
    case SHAPE_POLYLINE:
        exact_polyline(pen, shape->list.points, shape->list.count, false, shift);
        break;
    case SHAPE_POLYGON:
        if (shape->fill)
            exact_fill_polygon(pen, shape->list.points, shape->list.count, style->fill_rule, shift);
        else
            exact_polyline(pen, shape->list.points, shape->list.count, true, shift);
        break;
    case SHAPE_SHADED_TRIANGLE:
        exact_shaded_triangle(pen, shape->shaded, shape->fill, shift);
        break;
    case SHAPE_RECT:
        exact_rect(pen,
                   box_at(shape->rect.x + shift.x, shape->rect.y + shift.y, shape->rect.width,
                          shape->rect.height),
                   shape->rect.radius, shape->fill);
        break;
    case SHAPE_ELLIPSE:
        draw_exact_ellipse(pen, shape, shift);
        break;
    default:
        exact_arc(pen, shape->arc, shape->fill, shift);
        break;
    }
}
