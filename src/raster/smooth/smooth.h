/* Every shape that the exact rasteriser does not draw, by the rules of docs/smooth.md. */
#pragma once

#include "raster/shape.h"

bool smooth_prepare(const struct shape *shape, const struct style *style, struct box visible,
                    struct arena *arena, struct prepared *prepared, struct fault *fault);
void smooth_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                 const void *prepared_data);
