raster_sources += files(
  'flood.c', 'gradient.c', 'image.c', 'image_map.c', 'image_rotate.c', 'image_scale.c', 'mask.c',
  'sampler_portable.c', 'texels.c',
)
raster_sse2 += files('sampler_sse2.c', 'texels_sse2.c')
raster_avx2 += files('sampler_avx2.c')
raster_neon += files('sampler_neon.c', 'texels_neon.c')
