subdir('daemon')

# Each peer that is installed gets a column.
bench_sources = files(
  'shapes.c', 'ours_daemon.c', 'ours_direct.c', 'ours_scene.c', 'picture.c', 'results.c',
  'workload.c',
)
bench_deps = [scene_dep, raster_dep, rasterd_dep, math_dep]

bench_cairo_dep = dependency('cairo', required: false, include_type: 'system')
blend2d_dep = dependency('', required: false)

bench_peers = [
  ['x11', dependency('x11', required: false, include_type: 'system'),
   files('peer_x11.c', '../unit/exact/xvfb.c')],
  ['pixman', dependency('pixman-1', required: false, include_type: 'system'),
   files('peer_pixman.c')],
  ['cairo', bench_cairo_dep, files('peer_cairo.c')],
  ['gd', dependency('gdlib', required: false, include_type: 'system'),
   files('peer_gd.c')],
  ['sdl', dependency('SDL2_gfx', required: false, include_type: 'system'),
   files('peer_sdl.c')],
]
if add_languages('cpp', native: false, required: false)
  blend2d_dep = meson.get_compiler('cpp').find_library('blend2d',
    has_headers: 'blend2d/blend2d.h',
    required: false,
  )
  bench_peers += [
    ['agg', dependency('libagg', required: false, include_type: 'system'),
   files('peer_agg.cpp')],
    ['blend2d', blend2d_dep, files('peer_blend2d.cpp')],
  ]
endif

bench_columns = ''
foreach peer : bench_peers
  if peer[1].found()
    bench_columns += '&contender_@0@,'.format(peer[0])
    bench_columns += peer[0] == 'x11' ? '&contender_x11_copy,' : ''
    bench_deps += peer[1]
    bench_sources += peer[2]
  else
    warning('The benchmark will have no column for', peer[0])
  endif
endforeach

executable('shapes', bench_sources,
  c_args: ['-DBENCH_PEERS=' + bench_columns, bench_daemon_args],
  cpp_args: '-Wno-maybe-uninitialized', # AGG's own templates
  dependencies: bench_deps,
  link_depends: rasterd_exe,
)
executable('present', 'present.c', dependencies: display_dep)
subdir('kiosk')
subdir('video')
