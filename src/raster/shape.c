#include "raster/shape.h"

#include "raster/exact/exact.h"
#include "raster/smooth/smooth.h"

#define DECLARE_TYPE(kind, type) extern const struct shape_type type;
SHAPE_KINDS(DECLARE_TYPE)

#define TABLE_ENTRY(kind, type) [kind] = &(type),
const struct shape_type *const shape_types[SHAPE_KIND_COUNT] = {SHAPE_KINDS(TABLE_ENTRY)};

bool shape_copy_data(struct shape *shape, struct arena *arena, struct fault *fault)
{
    const struct shape_type *type = shape_type_of(shape);
    return !type->copy_data || type->copy_data(shape, arena, fault);
}

bool shape_prepare(const struct shape *shape, const struct style *style, struct box visible,
                   struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    const struct shape_type *type = shape_type_of(shape);
    *prepared = (struct prepared){0};
    if (!shape_is_exact(shape, style))
        return smooth_prepare(shape, style, visible, arena, prepared, fault);
    if (type->count_points)
        prepared->scratch = exact_scratch(type->count_points(shape));
    return true;
}

void shape_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                const void *prepared_data)
{
    if (shape_is_exact(shape, style))
        shape_type_of(shape)->draw_exact(pen, shape, style);
    else
        smooth_draw(pen, shape, style, prepared_data);
}
