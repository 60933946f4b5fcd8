project('rasterd', 'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=gnu11', 'warning_level=2', 'optimization=2', 'debug=true'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  # Without these, time_t has 32 bits on armhf, and stat fails on any file dated after 2038. System
  # libraries may still have the small time_t, so never pass them a type that holds one.
  '-D_FILE_OFFSET_BITS=64',
  '-D_TIME_BITS=64',
  '-DRASTERD_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2', '-Wundef', '-Wvla',
    # A fused multiply-add rounds differently, and pixels must not depend on the CPU.
    '-ffp-contract=off',
    '-fno-math-errno',
  ),
  language: 'c',
)

# For code that runs once for each command or edge. Packing a few numbers into a vector there costs more
# than it saves, and the wide load stalls on the narrow stores before it.
per_command_args = cc.get_supported_arguments('-fno-tree-slp-vectorize')

math_dep = cc.find_library('m', required: false)
threads_dep = dependency('threads')
udev_dep = dependency('libudev', required: get_option('udev'))
src_include = include_directories('src')

subdir('protocol')
subdir('src/base')
subdir('src/raster')
subdir('src/scene')
subdir('src/display')
subdir('src/input')
subdir('src/cec')
subdir('src/server')
subdir('clients/lib')
subdir('clients/rasterctl')
subdir('clients/rasterlab')
subdir('clients/gstreamer')
subdir('clients/rasterview')
if not get_option('examples').disabled()
  subdir('clients/examples')
endif
subdir('docs/man')
subdir('systemd')

cmocka_dep = dependency('cmocka', required: get_option('tests'))
if cmocka_dep.found()
  subdir('tests/unit')
  subdir('tests/vm')
endif
if cmocka_dep.found() or get_option('fuzz').enabled()
  subdir('tests/fuzz')
endif
if get_option('bench').enabled()
  subdir('tests/bench')
endif
