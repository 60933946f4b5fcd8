raster_sources += files(
  'arc.c', 'cells.c', 'corners.c', 'dash.c', 'edges.c', 'outline.c', 'round.c', 'round_arc.c',
  'shade.c', 'smooth.c', 'strip_damage.c', 'stroke.c', 'sweep_portable.c', 'trace.c',
)
raster_sse2 += files('sweep_sse2.c')
raster_avx2 += files('sweep_avx2.c')
raster_neon += files('sweep_neon.c')
