raster_sources += files(
  'flood.c', 'gradient.c', 'image.c', 'image_map.c', 'image_rotate.c', 'image_scale.c', 'mask.c',
  'texels.c',
)
raster_sse2 += files('texels_sse2.c')
raster_neon += files('texels_neon.c')
