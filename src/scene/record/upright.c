#include "scene/record/upright.h"

#include "raster/smooth/cells.h"
#include "raster/smooth/vec.h"

bool upright_box_of(struct box box, struct vec radii, const struct matrix *m,
                    struct upright_box *upright)
{
    if ((m->xy != 0 || m->yx != 0) && (m->xx != 0 || m->yy != 0))
        return false;
    struct vec a = matrix_apply(m, (struct vec){box.x0, box.y0});
    struct vec b = matrix_apply(m, (struct vec){box.x1, box.y1});
    *upright = (struct upright_box){
        {lesser(a.x, b.x), lesser(a.y, b.y)},
        {greater(a.x, b.x), greater(a.y, b.y)},
        {fabs(m->xx * radii.x + m->xy * radii.y), fabs(m->yx * radii.x + m->yy * radii.y)},
    };
    return true;
}

bool upright_box_of_shape(const struct shape *shape, const struct style *style,
                          struct upright_box *upright)
{
    struct round_box rounds[2];
    return (shape->kind == SHAPE_RECT || shape->kind == SHAPE_ELLIPSE) && shape->fill &&
           shape_type_of(shape)->find_round_boxes(shape, style, rounds) == 1 &&
           upright_box_of(rounds->box, (struct vec){rounds->rx, rounds->ry}, &style->matrix,
                          upright);
}

static int32_t to_pixels(double position)
{
    return (int32_t)clamp(position, -(1 << 29), 1 << 29);
}

struct box upright_box_bounds(const struct upright_box *upright)
{
    return (struct box){to_pixels(floor(upright->low.x)), to_pixels(floor(upright->low.y)),
                        to_pixels(ceil(upright->high.x)), to_pixels(ceil(upright->high.y))};
}

bool upright_box_is_plain(const struct upright_box *upright)
{
    struct box box = upright_box_bounds(upright);
    return upright->radii.x == 0 && box.x0 == upright->low.x && box.y0 == upright->low.y &&
           box.x1 == upright->high.x && box.y1 == upright->high.y;
}

struct box upright_box_interior(const struct upright_box *upright, struct box box)
{
    double room = lesser(box.y0 - upright->low.y, upright->high.y - box.y1) - 1, inset = 1;
    if (room < 0)
        return (struct box){box.x0, box.y0, box.x0, box.y1};
    if (room < upright->radii.y) {
        double rise = 1 - room / upright->radii.y;
        inset += upright->radii.x * (1 - sqrt(1 - rise * rise));
    }
    box.x0 = max32(box.x0, to_pixels(ceil(upright->low.x + inset)));
    box.x1 = min32(box.x1, to_pixels(floor(upright->high.x - inset)));
    return box;
}
