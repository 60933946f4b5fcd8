# The algorithms need no daemon, so their tests link them alone.
lab_lib = static_library('lab',
  'circle.c', 'ellipse.c', 'line.c', 'plot.c', 'polygon.c', 'result.c',
  dependencies: math_dep,
)
lab_dep = declare_dependency(
  link_with: lab_lib,
  include_directories: include_directories('.'),
  dependencies: math_dep,
)

rasterlab = executable('rasterlab', 'layout.c', 'main.c', 'options.c', 'picture.c',
  dependencies: [lab_dep, rasterd_dep],
  install: true,
)
