unit_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [cmocka_dep, math_dep],
)

foreach area : ['base', 'exact', 'smooth', 'paint', 'scene', 'display', 'input', 'cec', 'server',
                'lib', 'rasterctl', 'rasterlab', 'platform', 'video']
  subdir(area)
endforeach
if lib_has_text
  subdir('text')
endif
