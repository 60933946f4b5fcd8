raster_sources += files('span.c', 'span_portable.c')
raster_sse2 += files('span_sse2.c')
raster_avx2 += files('span_avx2.c')
raster_neon += files('span_neon.c')
