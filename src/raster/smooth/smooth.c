#include "raster/smooth/smooth.h"

bool smooth_prepare(const struct shape *shape, const struct style *style, struct box visible,
                    struct arena *arena, struct prepared *prepared, struct fault *fault)
{
    (void)shape, (void)style, (void)visible, (void)arena, (void)prepared;
    return fault_set(fault, FAULT_UNSUPPORTED, "this build draws only exact shapes");
}

void smooth_draw(const struct pen *pen, const struct shape *shape, const struct style *style,
                 const void *prepared_data)
{
    (void)pen, (void)shape, (void)style, (void)prepared_data;
}
