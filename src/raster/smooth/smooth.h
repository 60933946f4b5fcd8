/* Every shape that the exact rasteriser does not draw, by the rules of docs/smooth.md. */
#pragma once

#include "raster/shape.h"

/* Lines have no inside, whatever `fill` says. */
static inline bool shape_is_filled(const struct shape *shape)
{
    return shape->kind == SHAPE_PIXELS || (shape->fill && shape->kind >= SHAPE_POLYGON);
}

static inline bool shape_is_exact(const struct shape *shape, const struct style *style)
{
    if (!style->shifted_only || shape->kind == SHAPE_PATH)
        return false;
    if (!style->hairline && !shape_is_filled(shape))
        return false;
    return !style->antialias || shape->kind == SHAPE_PIXELS ||
           (shape->kind == SHAPE_RECT && shape->rect.radius <= 0);
}

bool smooth_prepare(const struct shape *shape, const struct style *style, struct box visible,
                    struct arena *arena, struct prepared *prepared, struct fault *fault);
void smooth_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                 const void *prepared_data);
