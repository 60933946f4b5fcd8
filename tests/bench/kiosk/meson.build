kiosk_sources = files(
  'canvas_rasterd.c', 'kiosk.c', 'peer_panel.c', 'rows.c', 'shadow_picture.c', '../daemon/trial.c',
)
kiosk_deps = [rasterd_dep, convert_dep, math_dep]
kiosk_peers = ''

if blend2d_dep.found()
  kiosk_sources += files('canvas_blend2d.cpp')
  kiosk_deps += blend2d_dep
  kiosk_peers += '&canvas_blend2d,'
endif
bench_harfbuzz_dep = dependency('harfbuzz', required: false, include_type: 'system')
if bench_cairo_dep.found() and bench_harfbuzz_dep.found()
  kiosk_sources += files('canvas_cairo.c')
  kiosk_deps += [bench_cairo_dep, bench_harfbuzz_dep]
  kiosk_peers += '&canvas_cairo,'
endif

executable('kiosk', kiosk_sources,
  c_args: ['-DKIOSK_PEERS=' + kiosk_peers, bench_daemon_args],
  include_directories: '../daemon',
  dependencies: kiosk_deps,
  link_depends: rasterd_exe,
)
