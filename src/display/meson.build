convert_lib = static_library('convert',
  'convert/convert.c', 'convert/format.c', 'convert/portable.c',
  dependencies: base_dep,
)
convert_dep = declare_dependency(link_with: convert_lib, dependencies: base_dep)

display_lib = static_library('display',
  'config.c', 'display.c', 'presenter.c', 'virtual.c',
  dependencies: convert_dep,
)
display_dep = declare_dependency(link_with: display_lib, dependencies: convert_dep)
