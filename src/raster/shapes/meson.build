raster_sources += files(
  'arc.c',
  'ellipse.c',
  'line.c',
  'path.c',
  'point_list.c',
  'rect.c',
  'triangle.c',
)
