lib_sources = files(
  'commit.c', 'dispatch.c', 'events.c', 'screen.c', 'waiting.c',
  'input/pressed.c', 'input/queue.c', 'input/subscriptions.c',
  'link/connect.c', 'link/handshake.c', 'link/link.c', 'link/private_daemon.c', 'link/transport.c',
  'query/control.c', 'query/info.c', 'query/outputs.c', 'query/request.c', 'query/watch.c',
  'util/failure.c',
)
lib_deps = [math_dep, threads_dep]

subdir('draw')
subdir('image')
subdir('text')

lib_core = static_library('rasterd-core', lib_sources,
  objects: lib_yuv_tiers,
  c_args: [lib_image_args, simd_defines,
           '-DRASTERD_BINDIR="@0@"'.format(get_option('prefix') / get_option('bindir'))],
  dependencies: [lib_deps, lib_image_headers, wire_headers_dep],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# For tests and fuzz targets, which also call what the libraries hide.
rasterd_core_dep = declare_dependency(
  link_with: lib_core,
  include_directories: include_directories('.'),
  dependencies: [lib_deps, wire_dep],
)

lib_shared = shared_library('rasterd',
  link_whole: lib_core,
  link_with: wire_lib,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'rasterd.map',
  link_depends: 'rasterd.map',
  dependencies: lib_deps,
  version: meson.project_version(),
  soversion: 1,
  install: true,
)

# An archive hides nothing by itself. So its objects are first linked into one, in which every name
# but rd_* is made local and cannot clash with one of the program's.
lib_joining = ['-r', '-nostdlib']
if cc.get_id() == 'gcc'
  lib_joining += '-flinker-output=nolto-rel'
elif get_option('b_lto')
  lib_joining += '-flto'
endif
lib_joined = custom_target('joined.o',
  input: [lib_core, wire_lib],
  output: 'joined.o',
  command: [cc.cmd_array(), lib_joining, '-o', '@OUTPUT@', '-Wl,--whole-archive', '@INPUT@',
            '-Wl,--no-whole-archive'],
)
lib_sealed = custom_target('rasterd.o',
  input: lib_joined,
  output: 'rasterd.o',
  command: [find_program('objcopy'), '--wildcard', '--keep-global-symbol=rd_*',
            '--keep-global-symbol=__x86.get_pc_thunk.*', '@INPUT@', '@OUTPUT@'],
)
lib_static = static_library('rasterd', lib_sealed, install: true)

lib_public_include = include_directories('include')
rasterd_dep = declare_dependency(link_with: lib_shared, include_directories: lib_public_include)
rasterd_static_dep = declare_dependency(
  link_with: lib_static,
  include_directories: lib_public_include,
  dependencies: lib_deps,
)
meson.override_dependency('rasterd', rasterd_dep, static: false)
meson.override_dependency('rasterd', rasterd_static_dep, static: true)

install_headers('rasterd.h')
import('pkgconfig').generate(
  name: 'rasterd',
  description: 'Draw on the screen that the rasterd daemon owns',
  libraries: ['-L${libdir}', '-lrasterd'],
  libraries_private: lib_deps,
)
