#include "raster/style.h"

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
    if (style->shifted_only)
        style->most_scale = style->least_scale = 1;
    else
        style_measure_matrix(style);

    /* Anything thinner would slip between the pixels' centres and show gaps. */
    double width = style->width;
    if (!style->antialias && style->least_scale > 0)
        width = greater(width, 1 / style->most_scale);
    style->half_width = width / 2;
    style->hairline = width == 1 && style->dash_count == 0;
}
