raster_sources += files(
  'blur.c', 'box_shadow.c', 'filter_portable.c', 'flood.c', 'gaussian.c', 'gradient.c',
  'gradient_table.c', 'image.c', 'image_map.c', 'image_rotate.c', 'image_scale.c', 'mask.c',
  'sampler_portable.c', 'texels.c',
)
raster_sse2 += files('filter_sse2.c', 'sampler_sse2.c', 'texels_sse2.c')
raster_avx2 += files('filter_avx2.c', 'sampler_avx2.c')
raster_neon += files('filter_neon.c', 'sampler_neon.c', 'texels_neon.c')
