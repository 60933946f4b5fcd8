# Each part adds its plain files to raster_sources and its vector files to raster_TIER.
raster_sources = files('shape.c', 'shape_bounds.c', 'shape_cost.c', 'style.c', 'workspace.c')
raster_sse2 = []
raster_avx2 = []
raster_neon = []

subdir('shapes')
subdir('span')
subdir('exact')
subdir('smooth')
subdir('paint')

raster_tiers = []
foreach tier, flags : simd_flags
  sources = get_variable('raster_' + tier)
  if sources.length() > 0
    raster_tiers += static_library('raster-' + tier, sources,
      c_args: flags,
      dependencies: base_headers_dep,
    )
  endif
endforeach

raster_lib = static_library('raster', raster_sources,
  # Without the alignment, a short inner loop's speed changes by a tenth with unrelated edits.
  c_args: [per_command_args, cc.get_supported_arguments('-falign-loops=32')],
  link_whole: raster_tiers,
  dependencies: [base_headers_dep, math_dep],
)
raster_dep = declare_dependency(link_with: raster_lib, dependencies: [base_dep, math_dep])
