executable('hello', 'hello.c', dependencies: rasterd_dep)

# The benchmarks draw the same dashboard.
dashboard_lib = static_library('dashboard_draw', 'dashboard_draw.c', 'dashboard_simulate.c',
  dependencies: [rasterd_dep, math_dep],
)
dashboard_dep = declare_dependency(
  link_with: dashboard_lib,
  include_directories: include_directories('.'),
  dependencies: [rasterd_dep, math_dep],
)
executable('dashboard', 'dashboard.c', dependencies: dashboard_dep)

foreach group : ['classic', 'touch']
  if import('fs').exists(group / 'meson.build')
    subdir(group)
  endif
endforeach
