raster_sources += files('../shape.c', '../shape_bounds.c', '../shape_cost.c', 'smooth.c')
