raster_sources += files(
  'arc.c', 'circle.c', 'edges.c', 'ellipse.c', 'line.c', 'oval.c', 'polygon.c', 'polyline.c',
  'rect.c', 'shaded.c', 'small_polygon.c', 'visited.c',
)
